using System.Runtime.CompilerServices;
using Twiddle.Code;
using Twiddle.Lowering;
using Twiddle.Planning;
using Twiddle.Plans;
using Twiddle.Rules;
using Twiddle.Runtime;

namespace Twiddle.Jobs;

/// <summary>
/// A job's formula, ready to run. It checks nothing, and its output must lie apart from its input and its operands.
/// </summary>
internal readonly unsafe struct JobCode
{
    /// <summary>
    /// In points times doublings of the length. The interpreter, which applies operands for the shipped kernels, takes
    /// some milliseconds over this much.
    /// </summary>
    private const long LeastWorkOfLongCall = 5_000_000;

    private readonly Direction direction;
    private readonly Executable? settled;
    private readonly AlignedMemory? room;

    private JobCode(Direction direction, Readiness readiness)
    {
        this.direction = direction;
        if (readiness is Readiness.WhenRepaid or Readiness.LongCall)
            return;
        settled = direction.Executable;
        room = new(settled.RoomBytes);
    }

    /// <summary>For a call that transforms some blocks. It depends on the sizes alone, so results repeat.</summary>
    public static Readiness ReadinessFor(long blocks, int samples) =>
        blocks * samples * int.Log2(samples) < LeastWorkOfLongCall ? Readiness.WhenRepaid : Readiness.LongCall;

    /// <summary>
    /// Whether blocks can go through an <see cref="OrderFreeTree"/>. The shipped kernels cannot run one.
    /// </summary>
    public static bool CanUseTree<T>(int samples, bool isComplex) =>
        HostMachine.CanCompile && OrderFreeTree.Suits(samples, isComplex, Host<T>.Target);

    public static JobCode For<T, TFormula>(in TFormula formula, Readiness readiness = Readiness.WhenRepaid)
        where TFormula : struct, IJobFormula, IEquatable<TFormula>
    {
        bool takesAnyKernels = readiness is Readiness.LongCall or Readiness.Stream;
        var key = new Key<TFormula>(formula, typeof(T) == typeof(float), takesAnyKernels);
        var planned = JobCache.Get(key, static key => new Planned(key.Formula, Host<T>.Target, key.TakesAnyKernels));
        if (readiness == Readiness.StreamWithSameBits)
            planned.Settle();
        return new(planned.Direction, readiness);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Run(void* input, void* output, void* first = null, void* second = null, void* third = null) =>
        Run(input, output, new Operands { First = first, Second = second, Third = third });

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Run(void* input, void* output, void* operand, NextBlock next) =>
        Run(input, output, new Operands { First = operand, Next = next });

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Run(void* input, void* output, Operands operands)
    {
        var executable = settled ?? direction.Executable;
        byte* scratch = room is null ? null : room.Start;

        // The length of the input matters only in place.
        executable.Run((byte*)input, (byte*)output, inputBytes: 0, null, null, (byte**)&operands, scratch);
        GC.KeepAlive(room);
    }

    /// <summary>Made once, so that a call allocates nothing.</summary>
    private static class Host<T>
    {
        public static readonly Target Target = Target.Of<T>();
    }

    private readonly record struct Key<TFormula>(TFormula Formula, bool IsSingle, bool TakesAnyKernels)
        where TFormula : struct, IEquatable<TFormula>;

    /// <summary>The starts of the regions from <see cref="Region.Operand"/> on.</summary>
    private struct Operands
    {
        public const Region NextInput = Region.Operand + 3, NextOutput = Region.Operand + 4;

        public void* First, Second, Third;
        public NextBlock Next;
    }

    private sealed class Planned : IKept
    {
        /// <summary>Room for the code that a formula on the shipped kernels may later get.</summary>
        private const long CodeBytes = 64 << 10;

        private readonly Lock settling = new();

        public Planned(IJobFormula job, Target target, bool takesAnyKernels)
        {
            var formula = job.Write(target);
            bool startsShipped = !takesAnyKernels && Promotion.Suits((int)Lowerer.Widest(formula), target);
            var planner = startsShipped || Compiler.NeedsPrebuilt(target)
                ? Planners.ForShippedKernels(target)
                : new Planner(target);
            Direction = new(
                job.IsPlanned ? formula : planner.Fit(formula, Site.Alone),
                new(LayoutOf(job.TakesReals, Operands.NextInput, job.Upcoming.Input), formula.Columns),
                new(LayoutOf(job.GivesReals, Operands.NextOutput, job.Upcoming.Output), formula.Rows),
                target);
            if (startsShipped)
                Direction.StartPrebuilt();
            Bytes = Direction.Executable.RetainedBytes + CodeBytes;
        }

        public Direction Direction { get; }

        public long Bytes { get; }

        public void Settle() => Uninterrupted.Run(() =>
        {
            lock (settling)
                Direction.PromoteNow();
            return this;
        });

        private static DataLayout LayoutOf(bool isReal, Region next, int upcoming) =>
            new(isReal ? Arrangement.Real : Arrangement.Interleaved)
            {
                Upcoming = upcoming == 0 ? null : new(next, Start: 0, upcoming),
            };
    }
}
