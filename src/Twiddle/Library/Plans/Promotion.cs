using System.Diagnostics;
using Twiddle.Code;
using Twiddle.Planning;
using Twiddle.Prebuilt;
using Twiddle.Runtime;

namespace Twiddle.Plans;

/// <summary>
/// The two lives of a one-call transform. It starts on the shipped kernels, which need no compiler. Once it has run for
/// about as long as compiling would take, a thread of the pool compiles the same operations for its length, and later
/// calls run those.
/// </summary>
internal sealed class Promotion : IThreadPoolWorkItem
{
    /// <summary>
    /// Longer transforms are compiled at once: a few calls repay that, and the full planner knows how to fit them to
    /// the cache.
    /// </summary>
    public const int LongestPrebuilt = 1 << 16;

    /// <summary>In points times doublings of the length, each of which takes about a quarter of a nanosecond.</summary>
    private const long WorkToRepay = 20_000_000;

    /// <summary>What a call costs whatever its length, in the same unit.</summary>
    private const int CallWork = 200;

    private readonly Direction direction;
    private readonly Target target;
    private long callsLeft;

    public Promotion(Direction direction, Target target)
    {
        this.direction = direction;
        this.target = target;
        var formula = direction.Formula;
        Interim = Compiler.Prebuilt(
            formula, target, direction.Source.Layout, direction.Result.Layout, keepsBits: IsPossible);
        callsLeft = IsPossible ? CallsToRepay(Math.Max(formula.Rows, formula.Columns)) : 0;
    }

    public Executable Interim { get; }

    /// <summary>
    /// The shipped kernels are written with fused operations, and the compiler would order unfused ones differently.
    /// </summary>
    public bool IsPossible => HostMachine.CanCompile && target.Machine.HasFma;

    public static bool Suits(int length, Target target) =>
        length <= LongestPrebuilt && PrebuiltProgram.Supports(target);

    public static long CallsToRepay(int length) => WorkToRepay / ((long)length * int.Log2(length) + CallWork);

    /// <summary>Counts a call, and gives what it is to run.</summary>
    public Executable Use()
    {
        if (callsLeft > 0 && Interlocked.Decrement(ref callsLeft) == 0)
            Uninterrupted.Run(Queue);
        return Interim;
    }

    public void Execute() => Replace(direction, () => Compiler.Load(
        Compiler.Specialised(direction.Formula, target, direction.Source.Layout, direction.Result.Layout)));

    /// <summary>
    /// Swaps in new code once it is all ready to run. If it cannot be made, the old code goes on serving.
    /// </summary>
    public static void Replace(Direction direction, Func<Executable> compile)
    {
        try
        {
            direction.Promote(Rehearsal.Ready(compile()));
        }
        catch (Exception failure) when (failure is not ThreadInterruptedException)
        {
            // Nobody waits for the result, and on a thread of the pool an exception would end the process.
            Debugger.Log(0, nameof(Twiddle), $"A transform stays on the shipped kernels: {failure}");
        }
    }

    private bool Queue() => Background.Queue(this);
}
