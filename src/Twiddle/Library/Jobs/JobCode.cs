using System.Runtime.CompilerServices;
using Twiddle.Code;
using Twiddle.Lowering;
using Twiddle.Planning;

namespace Twiddle.Jobs;

/// <summary>
/// A job's formula, ready to run. It checks nothing, and its output must lie apart from its input and its operands.
/// </summary>
internal readonly unsafe struct JobCode
{
    private readonly Kept kept;
    private readonly AlignedMemory? room;

    private JobCode(Kept kept, AlignedMemory? room) => (this.kept, this.room) = (kept, room);

    /// <summary>The formula as it was planned.</summary>
    public Formula Formula => kept.Formula;

    /// <summary>Where it has a <see cref="Response"/> of taps, what makes that operand from them.</summary>
    public Formula? ResponseFormula => kept.ResponseFormula;

    /// <summary>Any number of threads may run the code at once. Finding it again allocates nothing.</summary>
    public static JobCode For<T, TJob>(in TJob job, JobSearch search = default)
        where TJob : struct, IJob, IEquatable<TJob>
    {
        var key = new Key<TJob>(job, typeof(T) == typeof(float), search);
        return new(Cache.Get(key, static key => new Kept(key.Job, Target.Of<T>(), key.Search)), room: null);
    }

    /// <summary>The same for one thread at a time, whose runs neither compile, lock nor allocate.</summary>
    public JobCode ForStream() => new(kept, new(kept.Code.Settle().RoomBytes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Run(void* input, void* output, void* first = null, void* second = null, void* third = null) =>
        Run(input, output, new Operands { First = first, Second = second, Third = third });

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Run(void* input, void* output, void* operand, NextBlock next, void* second = null) =>
        Run(input, output, new Operands { First = operand, Second = second, Next = next });

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Run(void* input, void* output, Operands operands)
    {
        byte* scratch = room is null ? null : room.Start;

        // The length of the input matters only in place.
        kept.Code.Use().Run((byte*)input, (byte*)output, inputBytes: 0, null, null, (byte**)&operands, scratch);
        GC.KeepAlive(room);
    }

    private readonly record struct Key<TJob>(TJob Job, bool IsSingle, JobSearch Search)
        where TJob : struct, IEquatable<TJob>;

    /// <summary>The starts of the regions from <see cref="Region.Operand"/> on.</summary>
    private struct Operands
    {
        public const Region NextInput = Region.Operand + 3, NextOutput = Region.Operand + 4;

        public void* First, Second, Third;
        public NextBlock Next;
    }

    /// <summary>Lets jobs with equal responses share one object, and so the code that is kept under it.</summary>
    private sealed record KeptFormula(Formula Formula) : IKept
    {
        public long Bytes => 0;

        public static Formula FirstEqualTo(Formula formula) =>
            Cache.Get(new FormulaKey(formula), static key => new KeptFormula(key.Formula)).Formula;

        private readonly record struct FormulaKey(Formula Formula);
    }

    private sealed class Kept : IKept
    {
        public Kept(IJob job, Target target, JobSearch search)
        {
            var planner = search.On(target, job.IsOneOff);
            Formula = job.Write(planner);
            var (runs, response) = Hoisting.OfCallersTaps(Formula, target);
            ResponseFormula = response is null ? null : KeptFormula.FirstEqualTo(response);
            var input = LayoutOf(job.TakesReals, Operands.NextInput, job.Upcoming.Input);
            var output = LayoutOf(job.GivesReals, Operands.NextOutput, job.Upcoming.Output);
            Code = new(runs, input, output, target, planner.IsOneOff);
        }

        public Formula Formula { get; }

        public Formula? ResponseFormula { get; }

        public KeptCode Code { get; }

        public long Bytes => Code.Bytes;

        private static DataLayout LayoutOf(bool isReal, Region next, int upcoming) =>
            new(isReal ? Arrangement.Real : Arrangement.Interleaved)
            {
                Upcoming = upcoming == 0 ? null : new(next, Start: 0, upcoming),
            };
    }
}
