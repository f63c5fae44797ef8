using Twiddle.Code;

namespace Twiddle.Backends.Listing;

/// <summary>
/// Times code on a scoreboard, after Johnson et al. 1989, section 4.4. Instructions start in order, one a cycle at
/// most, each when its operands are complete and its unit and its register are free. Memory conflicts, chaining and
/// caches are left out.
/// </summary>
internal sealed class CycleEstimate
{
    /// <summary>A loop is simulated for this many turns, and the last stands for all the rest.</summary>
    private const int SimulatedTurns = 3;

    /// <summary>A gather reads its indices through the same port as its values.</summary>
    private const int BeatsOfGather = 2;

    private readonly Timings timings;
    private readonly int? vectorLength;
    private readonly long[] adder = [0], multiplier = [0], shuffler = [0], loadPorts, storePorts;
    private readonly Dictionary<int, long> written = [], read = [];
    private readonly Dictionary<Address, long> stored = [];
    private long nextIssue, finish;

    private CycleEstimate(Timings timings, int? vectorLength)
    {
        this.timings = timings;
        this.vectorLength = vectorLength;
        loadPorts = new long[timings.LoadPorts];
        storePorts = new long[timings.StorePorts];
    }

    public static long Of(Statement statement, Target target, Timings timings)
    {
        if (statement is Rounds rounds)
        {
            long turns = Integers.CeilingDivide(rounds.Iterations, rounds.Processors);
            long cyclesOfTurn = rounds.Body.Sum(inner => Of(inner, target, timings));
            return turns * cyclesOfTurn + (rounds.Processors > 1 ? timings.Barrier : 0);
        }
        long cycles = 0;
        Routine.ForEachBlock([statement], (block, times) =>
            cycles += new CycleEstimate(timings, VectorLength.Of(block, target)).Run(block, times));
        return cycles;
    }

    private long Run(Block block, long times)
    {
        long before = 0;
        for (int turn = 0; turn < Math.Min(times, SimulatedTurns); turn++)
        {
            before = finish;
            stored.Clear();
            foreach (var (register, value) in block.Instructions)
                written[register] = Issue(value, WhenFree(register));
        }
        long laterTurns = Math.Max(0, times - SimulatedTurns);
        long loopOverhead = times > 1 ? times * timings.Loop : 0;
        return finish + laterTurns * (finish - before) + loopOverhead;
    }

    /// <summary>When a register may be overwritten. A store has none to wait for.</summary>
    private long WhenFree(int register) =>
        register < 0 ? 0 : Math.Max(written.GetValueOrDefault(register), read.GetValueOrDefault(register));

    /// <summary>When an operand is complete. One that is an operation itself is issued first.</summary>
    private long WhenReady(Expression operand) => operand.Operation switch
    {
        Operation.Register => written[operand.Count],
        Operation.Constant => 0,
        _ => Issue(operand, 0),
    };

    /// <summary>Starts an operation no sooner than some time, and returns when its last lane is done.</summary>
    private long Issue(Expression value, long start)
    {
        foreach (var operand in value.Operands)
            start = Math.Max(start, WhenReady(operand));
        var (latency, units) = value.Operation switch
        {
            Operation.Constant or Operation.Load or Operation.Broadcast => (timings.Load, loadPorts),
            Operation.Store => (timings.Store, storePorts),
            Operation.Add or Operation.Subtract or Operation.AlternatingAdd => (timings.Add, adder),
            Operation.Multiply => (timings.Multiply, multiplier),
            >= Operation.MultiplyAdd and <= Operation.AlternatingMultiplyAdd => (timings.Fma, multiplier),
            _ => (timings.Shuffle, shuffler),
        };
        if (latency == 0)
            return start;

        int lanes = value.Operation == Operation.Broadcast ? 1 : vectorLength ?? value.Width;
        long beats = timings.LanesPerCycle == 0 ? 1 : Integers.CeilingDivide(lanes, timings.LanesPerCycle);
        if (value.Address is { IsGathered: true })
            beats *= BeatsOfGather;
        int unit = Array.IndexOf(units, units.Min());
        start = Math.Max(Math.Max(start, units[unit]), timings.Overlap ? nextIssue : finish);
        start = Math.Max(start, value.Operation == Operation.Load ? stored.GetValueOrDefault(value.Address!) : 0);
        long end = start + latency + beats - 1;
        nextIssue = start + 1;
        units[unit] = start + beats;
        finish = Math.Max(finish, end);
        foreach (var operand in value.Operands.Where(operand => operand.Operation == Operation.Register))
            read[operand.Count] = Math.Max(read.GetValueOrDefault(operand.Count), start + beats);
        if (value.Operation == Operation.Store)
            stored[value.Address!] = end;
        return end;
    }
}
