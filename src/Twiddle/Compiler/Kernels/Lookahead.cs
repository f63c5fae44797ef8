using Twiddle.Code;
using Twiddle.Lowering;
using Index = Twiddle.Lowering.Index;

namespace Twiddle.Kernels;

/// <summary>
/// A job runs a formula on one block after another. Only its first and last passes touch the caller's memory, and they
/// would wait for it while the other passes leave it idle. So every pass asks for a share of the next block, a line or
/// two in each iteration.
/// </summary>
internal sealed class Lookahead
{
    private readonly MemoryRun[] runs;
    private readonly Dictionary<Stage, MemoryRun[]> shares = new(ReferenceEqualityComparer.Instance);

    public Lookahead(LoweredProgram program, Target target)
    {
        runs = target.Machine.Family == InstructionFamily.X86 ? program.Upcoming : [];
        if (runs.Length == 0)
            return;
        double total = 0, done = 0;
        program.ForEachStage((stage, enclosing) => total += WorkOf(stage, enclosing));
        program.ForEachStage((stage, enclosing) =>
        {
            double from = done / total;
            done += WorkOf(stage, enclosing);
            shares[stage] = Array.ConvertAll(runs, run => run.Part(from, to: done / total));
        });
    }

    /// <summary>Opens a stream that crosses a run as some loops turn, and lists what each turn asks for.</summary>
    public static IEnumerable<Address> Cross(
        MemoryRun run, LoopVariable[] loops, Vectorization vectorization, Streams streams, Target target)
    {
        long turns = 1;
        Index turn = 0;
        foreach (var loop in Enumerable.Reverse(loops))
        {
            turn += (Index)loop * turns;
            turns *= vectorization.StepsOf(loop);
        }
        long step = Integers.CeilingDivide(run.Count, turns);
        int stream = streams.Open(run.Region);
        streams.Paths[stream].Start = run.Start;
        streams.Paths[stream].Travel = turn * step;
        var addresses = new List<Address>();
        for (long offset = 0; offset < step; offset += target.ScalarsPerLine)
            addresses.Add(new(stream, offset));
        return addresses;
    }

    public MemoryRun[] ShareOf(Stage stage) => runs.Length == 0 ? [] : shares[stage];

    private static double WorkOf(Stage stage, LoopVariable[] enclosing) =>
        (double)LoopVariable.IterationsOf(enclosing) * stage.Iterations * stage.Loads.Length
        * Math.Log2(stage.Loads.Length + 1);
}
