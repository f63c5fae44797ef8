using Twiddle.Code;

namespace Twiddle.Backends.Source;

/// <summary>A pointer that a shared kernel is given: one of its block's streams.</summary>
/// <param name="Name">The parameter.</param>
/// <param name="Array">The array that the first caller gives, whose type of element every caller's has.</param>
/// <param name="IsWritten">Whether the kernel stores through it.</param>
/// <param name="Accesses">Which of the block's addresses go through it.</param>
internal sealed record KernelPort(string Name, Region Array, bool IsWritten, int[] Accesses);

/// <summary>
/// One function for blocks that have the same instructions. Each stream becomes a pointer. An offset that differs
/// between the blocks becomes a sum of steps, which are further arguments.
/// </summary>
internal sealed class SharedKernel
{
    /// <summary>With more steps than this, the offsets have no pattern that a reader could see.</summary>
    private const int MostSteps = 8;

    /// <summary>A shorter block is no longer than its call would be.</summary>
    private const int FewestInstructions = 6;

    private readonly List<(string Name, long[] Values)> steps = [];
    private readonly Dictionary<Address, (KernelPort Port, Offset Offset)> elements = [];

    private SharedKernel(List<PlacedBlock> blocks)
    {
        Blocks = blocks;
        var first = blocks[0];
        foreach (var stream in first.Addresses.Index().GroupBy(access => access.Item.Stream))
        {
            var array = first.Places[stream.First().Item].Array;
            bool isWritten = first.WrittenStreams.Contains(stream.Key);
            int[] accesses = [.. stream.Select(access => access.Index)];
            Ports.Add(new(FreshPortName(array, isWritten), array, isWritten, accesses));
            ExpressOffsets(Ports[^1]);
        }
    }

    public List<PlacedBlock> Blocks { get; }

    public List<KernelPort> Ports { get; } = [];

    public IEnumerable<string> StepNames => steps.Select(step => step.Name);

    /// <summary>Whether the blocks round to different places, so that each call must say to which.</summary>
    public bool TakesShift => Blocks.Exists(block => block.Shift != Blocks[0].Shift);

    /// <summary>The kernels that serve two or more of some blocks.</summary>
    /// <param name="blocks">All the blocks.</param>
    /// <param name="shapeOf">Text that is equal for blocks that differ only in where their addresses point.</param>
    public static List<SharedKernel> Find(IEnumerable<PlacedBlock> blocks, Func<PlacedBlock, string> shapeOf)
    {
        var kernels = new List<SharedKernel>();
        var longEnough = blocks.Where(block => block.Block.Instructions.Length >= FewestInstructions);
        foreach (var alike in longEnough.GroupBy(shapeOf))
        {
            if (alike.Count() == 1)
                continue;
            if (new SharedKernel([.. alike]) is { steps.Count: <= MostSteps } kernel)
            {
                kernels.Add(kernel);
                continue;
            }
            var twins = alike.GroupBy(block => string.Join(' ', block.Addresses.Select(address => address.Offset)));
            kernels.AddRange(from same in twins where same.Count() > 1 select new SharedKernel([.. same]));
        }
        return kernels;
    }

    /// <summary>Where a port points, in a call for one of the blocks: at the lowest of its addresses.</summary>
    public static Place Origin(KernelPort port, PlacedBlock block) =>
        port.Accesses.Select(access => block.Places[block.Addresses[access]]).MinBy(place => place.Constant)!;

    public IEnumerable<long> StepsFor(PlacedBlock block) => steps.Select(step => step.Values[Blocks.IndexOf(block)]);

    /// <summary>An address of the first block, as the function has it.</summary>
    public NamedPlace Locate(Address address)
    {
        var (port, offset) = elements[address];
        return new(port.Name, offset.Multiples.Zip(StepNames), offset.Constant);
    }

    private string FreshPortName(Region array, bool isWritten)
    {
        string role = array switch
        {
            Region.Constants => "table",
            Region.Indices => "indices",
            _ => isWritten ? "to" : "from",
        };
        int earlier = Ports.Count(port => port.Name.StartsWith(role, StringComparison.Ordinal));
        return earlier == 0 ? role : $"{role}{earlier + 1}";
    }

    /// <summary>From the lowest up, each offset is an earlier one plus a step or a constant, or a new step.</summary>
    private void ExpressOffsets(KernelPort port)
    {
        long[] origins = [.. Blocks.Select(block => Origin(port, block).Constant)];
        long[] OffsetsOf(int access) =>
            [.. Blocks.Select((block, i) => block.Places[block.Addresses[access]].Constant - origins[i])];

        List<Offset> known = [new(new long[Blocks.Count], [], 0)];
        foreach (int access in port.Accesses.OrderBy(access => OffsetsOf(access).Sum()))
        {
            long[] values = OffsetsOf(access);
            var ways = known.Select(earlier => Following(earlier, values)).OfType<Offset>();
            var offset = ways.MinBy(way => Math.Abs(way.Constant));
            if (offset is null)
            {
                int number = StepNames.Count(name => name.StartsWith(port.Name + "_", StringComparison.Ordinal)) + 1;
                steps.Add(($"{port.Name}_step{(number == 1 ? "" : number)}", values));
                offset = Following(known[0], values)!;
            }
            known.Add(offset);
            elements[Blocks[0].Addresses[access]] = (port, offset);
            if (steps.Count > MostSteps)
                return;
        }
    }

    private Offset? Following(Offset earlier, long[] values)
    {
        long[] gaps = [.. values.Zip(earlier.Values, (value, before) => value - before)];
        if (Array.TrueForAll(gaps, gap => gap == gaps[0]))
            return earlier with { Values = values, Constant = earlier.Constant + gaps[0] };
        int step = steps.FindIndex(known => known.Values.AsSpan().SequenceEqual(gaps));
        if (step < 0)
            return null;
        long[] multiples = new long[steps.Count];
        earlier.Multiples.CopyTo(multiples, 0);
        multiples[step]++;
        return new(values, multiples, earlier.Constant);
    }

    /// <summary>An offset's value in each block, and the same as multiples of the steps and a constant.</summary>
    private sealed record Offset(long[] Values, long[] Multiples, long Constant);
}
