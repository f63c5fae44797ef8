using Twiddle.Code;

namespace Twiddle.Backends.Interpreted;

/// <summary>An operation on one lane. Its result and operands are numbers of rows, and -1 where it has none.</summary>
internal sealed class LaneStep(Operation operation, int a = -1, int b = -1, int c = -1)
{
    public Operation Operation { get; } = operation;

    public int Result { get; set; } = -1;

    public int A { get; set; } = a;

    public int B { get; set; } = b;

    public int C { get; set; } = c;

    public Address? Address { get; init; }

    public double Constant { get; init; }
}

/// <summary>
/// A block taken apart into its lanes. Shuffles and spills only rename values, so they leave no step.
/// </summary>
internal sealed class LaneProgram
{
    private readonly List<LaneStep> steps = [];
    private readonly Dictionary<int, int[]> registers = [];
    private readonly Dictionary<long, int> constants = [];
    private readonly Dictionary<Address, int> loaded = [];
    private readonly Dictionary<Address, LaneStep> stored = [];
    private readonly HashSet<LaneStep> spills = [];
    private readonly List<LaneStep> stores = [];

    public LaneProgram(Block block)
    {
        foreach (var (register, value) in block.Instructions)
            registers[register] = LanesOf(value);
        Stores = [.. stores.FindAll(store => !spills.Contains(store))];
        Steps = ShareRows();
    }

    public LaneStep[] Steps { get; }

    /// <summary>The stores, which come after all the steps.</summary>
    public LaneStep[] Stores { get; }

    /// <summary>How many values are live at once.</summary>
    public int Rows { get; private set; }

    /// <summary>For each lane of a value, the step that makes it.</summary>
    private int[] LanesOf(Expression value)
    {
        if (value.Operation == Operation.Register)
            return registers[value.Count];
        int[][] operands = Array.ConvertAll(value.Operands, LanesOf);
        int[] lanes = new int[value.Operation == Operation.Store ? value.Count : value.Width];
        int Joined(int lane) => lane < operands[0].Length ? operands[0][lane] : operands[1][lane - operands[0].Length];
        int Compute(Operation operation, int lane) =>
            Add(new(operation, operands[0][lane], operands[1][lane], operands.Length > 2 ? operands[2][lane] : -1));
        for (int i = 0; i < lanes.Length; i++)
        {
            lanes[i] = value.Operation switch
            {
                Operation.Constant => Constant(value.Values[i]),
                Operation.Load => i < value.Count ? Load(value.Address!.OfLane(i)) : Constant(0),
                Operation.Broadcast => Load(value.Address!),
                Operation.Store => Store(value.Address!.OfLane(i), operands[0][i]),
                Operation.Shuffle => Joined(value.SourceLanes[i]),
                Operation.Concatenate or Operation.LowerHalf => Joined(i),
                Operation.UpperHalf => Joined(lanes.Length + i),
                Operation.AlternatingAdd => Compute(i % 2 == 0 ? Operation.Subtract : Operation.Add, i),
                Operation.AlternatingMultiplyAdd =>
                    Compute(i % 2 == 0 ? Operation.MultiplySubtract : Operation.MultiplyAdd, i),
                _ => Compute(value.Operation, i),
            };
        }
        return lanes;
    }

    private int Add(LaneStep step)
    {
        steps.Add(step);
        return steps.Count - 1;
    }

    private int Constant(double value)
    {
        long bits = BitConverter.DoubleToInt64Bits(value);
        if (!constants.TryGetValue(bits, out int step))
            constants[bits] = step = Add(new(Operation.Constant) { Constant = value });
        return step;
    }

    /// <summary>Only a spill is read by the block that wrote it.</summary>
    private int Load(Address address)
    {
        if (stored.TryGetValue(address, out var spill))
        {
            spills.Add(spill);
            return spill.A;
        }
        if (!loaded.TryGetValue(address, out int step))
            loaded[address] = step = Add(new(Operation.Load) { Address = address });
        return step;
    }

    private int Store(Address address, int value)
    {
        stores.Add(stored[address] = new(Operation.Store, value) { Address = address });
        return value;
    }

    /// <summary>
    /// Going backwards, a value takes a row at its last use and frees it where it is made. What no store needs is left
    /// out.
    /// </summary>
    private LaneStep[] ShareRows()
    {
        int[] rows = new int[steps.Count];
        Array.Fill(rows, -1);
        var free = new Stack<int>();
        int RowOf(int value)
        {
            if (value < 0)
                return -1;
            if (rows[value] < 0)
                rows[value] = free.Count > 0 ? free.Pop() : Rows++;
            return rows[value];
        }

        foreach (var store in Stores)
            store.A = RowOf(store.A);
        var needed = new List<LaneStep>();
        for (int i = steps.Count - 1; i >= 0; i--)
        {
            var step = steps[i];
            if (rows[i] < 0)
                continue;
            step.Result = rows[i];
            free.Push(step.Result);
            step.A = RowOf(step.A);
            step.B = RowOf(step.B);
            step.C = RowOf(step.C);
            needed.Add(step);
        }
        needed.Reverse();
        return [.. needed];
    }
}
