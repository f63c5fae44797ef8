using Twiddle.Code;

namespace Twiddle.Kernels;

/// <summary>
/// Makes one block of several short sweeps. It runs their loops symbolically and hands each stored vector straight to
/// the load that reads it, so that a small transform stays in registers from its input to its output. The arithmetic,
/// and so the bits, stay the same.
/// </summary>
internal sealed class Fusion
{
    /// <summary>Longer blocks spill as much as the sweeps stored, and gain nothing.</summary>
    private const int MostInstructions = 700;

    private readonly Graph graph;
    private readonly Streams streams = new(new Vectorization(new(1), Iterations: 1, Width: 1, IsInterleaved: false));
    private readonly List<Cursor> origins = [];

    // The store, and the lane of it, that last wrote each scalar; and the stores that nothing has read.
    private readonly Dictionary<Address, (Expression Store, int Lane)> written = [];
    private readonly List<Expression> results = [];
    private readonly Expression[] registers;
    private bool hasFailed;

    private Fusion(Target target)
    {
        graph = new(target);
        registers = new Expression[target.Machine.Registers];
    }

    public static Routine Apply(Routine routine)
    {
        var target = routine.Target;
        var memory = routine.Memory;
        if (!target.Machine.IsX86OrArm)
            return routine;
        if (Fuse(routine.Body, target, spillStart: 0, isWhole: true) is var (whole, local))
            return routine with { Body = [whole], Memory = new(0, 0, local, CanOverwriteInput: true, Region.Output) };
        Statement Visit(Statement statement)
        {
            if (statement is not Rounds rounds)
                return statement;
            if (Fuse(rounds.Body, target, routine.Memory.Local, isWhole: false) is not var (sweep, end))
                return new Rounds(rounds.Counts, Array.ConvertAll(rounds.Body, Visit), rounds.Processors);
            memory = memory with { Local = Math.Max(memory.Local, end) };
            return new Rounds(rounds.Counts, [sweep], rounds.Processors);
        }

        var body = Array.ConvertAll(routine.Body, Visit);
        return routine with { Body = body, Memory = memory };
    }

    /// <summary>
    /// The one sweep, and where its spills end; null if the statements are too long, or do not hand on whole vectors.
    /// </summary>
    private static (Sweep Sweep, long LocalEnd)? Fuse(Statement[] body, Target target, long spillStart, bool isWhole)
    {
        long size = 0;
        Routine.ForEachBlock(body, (block, times) => size += times * block.Instructions.Length);
        if (body.Length < 2 || size > MostInstructions || !Array.TrueForAll(body, statement => statement is Sweep))
            return null;
        var fusion = new Fusion(target);
        foreach (var sweep in body.Cast<Sweep>())
            fusion.Run(sweep.Body, Array.ConvertAll(sweep.Streams, fusion.StartOf));
        if (isWhole)
            fusion.results.RemoveAll(store => !fusion.WritesOutput(store));
        if (fusion.hasFailed || fusion.results.Count == 0)
            return null;
        var spills = new SpillArea(fusion.streams, spillStart, target.Lanes);
        var block = BlockCompiler.Compile((fusion.results, fusion.graph.Size), fusion.streams, spills, target);
        string title = string.Join("; then ", body.Cast<Sweep>().Select(sweep => sweep.Title));
        return (new(title, fusion.Cursors(), [block]), Integers.RoundUp(spills.End, target.ScalarsPerLine));
    }

    private bool WritesOutput(Expression store) =>
        origins[store.Address!.Stream].Region is Region.Output or Region.OutputImaginary;

    /// <summary>Those of the fused sweeps, and then that of the spills, which no round moves.</summary>
    private Cursor[] Cursors()
    {
        var cursors = new List<Cursor>(origins);
        foreach (var path in streams.Paths[origins.Count..])
            cursors.Add(new(path.Region, path.Start, new long[origins[0].Strides.Length]));
        return [.. cursors];
    }

    private Address StartOf(Cursor cursor)
    {
        int stream = origins.FindIndex(origin =>
            origin.Region == cursor.Region && origin.Strides.AsSpan().SequenceEqual(cursor.Strides));
        if (stream < 0)
        {
            stream = streams.Open(cursor.Region);
            origins.Add(cursor);
        }
        return new(stream, cursor.Start - origins[stream].Start);
    }

    private void Run(Statement[] statements, Address[] positions)
    {
        foreach (var statement in statements)
        {
            switch (statement)
            {
                case Loop loop:
                    for (long i = 0; i < loop.Count; i++)
                        Run(loop.Body, positions);
                    break;
                case Advance advance:
                    for (int i = 0; i < positions.Length; i++)
                        positions[i] += advance.Steps[i];
                    break;
                case Block block:
                    foreach (var (register, value) in block.Instructions)
                    {
                        var rebuilt = Rebuild(value, positions);
                        if (register != Instruction.NoRegister)
                            registers[register] = rebuilt;
                    }
                    break;
            }
        }
    }

    private Expression Rebuild(Expression value, Address[] positions) =>
        value.Operation == Operation.Register ? registers[value.Count] : RebuildOperation(value, positions);

    private Expression RebuildOperation(Expression value, Address[] positions)
    {
        var operands = new Expression[value.Operands.Length];
        for (int i = 0; i < operands.Length; i++)
            operands[i] = Rebuild(value.Operands[i], positions);
        hasFailed |= value.Address?.Index is not null;
        var address = value.Address is null ? null! : positions[value.Address.Stream] + value.Address.Offset;
        switch (value.Operation)
        {
            case Operation.Constant:
                return graph.Constant(value.Width, value.Values[0], value.Values[^1]);
            case Operation.Shuffle:
                return graph.Shuffle(lane => value.SourceLanes[lane], operands);
            case Operation.Broadcast:
                hasFailed |= written.ContainsKey(address);
                return graph.Broadcast(address, value.Width);
            case Operation.Load:
                return Read(address, value.Count, value.Width);
            case Operation.Store:
                return Write(address, value.Count, operands[0]);
            default:
                return graph.Make(value.Operation, operands);
        }
    }

    private Expression Write(Address address, int count, Expression value)
    {
        var store = graph.Store(address, count, value);
        for (int lane = 0; lane < count; lane++)
        {
            // Two stores to one place would have to keep their order.
            var place = address + lane;
            hasFailed |= written.TryGetValue(place, out var earlier) && results.Contains(earlier.Store);
            written[place] = (store, lane);
        }
        results.Add(store);
        return store;
    }

    private Expression Read(Address address, int count, int width)
    {
        var (store, first) = written.GetValueOrDefault(address);
        bool hasOneSource = true;
        for (int lane = 1; lane < count; lane++)
            hasOneSource &= written.GetValueOrDefault(address + lane).Store == store;
        if (hasOneSource && store is null)
            return graph.Load(address, count, width);
        if (hasOneSource && CanBeHalvedTo(store!, first, width))
        {
            results.Remove(store!);
            return PartOf(store!.Operands[0], first, width);
        }
        if (count > graph.Target.GranuleLanes)
        {
            int half = count / 2;
            return graph.Make(Operation.Concatenate, Read(address, half, half), Read(address + half, half, half));
        }
        hasFailed = true;
        return graph.Load(address, count, width);
    }

    /// <summary>Whether taking halves leads to the lanes from some first one on. It never leads to a scalar.</summary>
    private static bool CanBeHalvedTo(Expression vector, int first, int width) =>
        vector.Width >= width && first % width == 0 && (width > 1 || vector.Width == 1);

    private Expression PartOf(Expression vector, int first, int width)
    {
        while (vector.Width > width)
        {
            vector = graph.Make(first < vector.Width / 2 ? Operation.LowerHalf : Operation.UpperHalf, vector);
            first %= vector.Width;
        }
        return vector;
    }
}
