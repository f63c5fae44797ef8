using Twiddle.Code;

namespace Twiddle.Kernels;

/// <summary>
/// Bounds the numbers that a scalar routine stores between its stages, over all inputs with parts from -1 to 1. It runs
/// the routine on bounds. Each pair of neighbouring scalars also has a bound on its length, which a twiddle does not
/// raise: the parts alone would seem to grow by √2 at each one.
/// </summary>
internal sealed class Peaks
{
    private readonly Dictionary<Region, Cell[]> memory = [];
    private readonly OrderedDictionary<Sweep, Group> groups = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<(Block, Address), Group> sources = [];
    private readonly Dictionary<Block, double[]>? values;
    private readonly Dictionary<Block, double> factors = [];
    private readonly List<Group> scanned = [];
    private readonly HashSet<(Block, Address)> lifted = [];

    /// <param name="routine">Scalar code without fused operations or operands.</param>
    /// <param name="inputScalars">The length of its input.</param>
    /// <param name="scans">Where block floating point brings the data up to full scale.</param>
    /// <param name="inputGain">What the input is multiplied by as it is loaded.</param>
    /// <param name="boundsValues">Whether to bound the values inside the blocks too, which takes longer.</param>
    public Peaks(
        Routine routine, int inputScalars, Scan[]? scans = null, double inputGain = 1, bool boundsValues = false)
    {
        values = boundsValues ? [] : null;
        var input = new Cell(inputGain, double.PositiveInfinity, null);
        memory[Region.Input] = [.. Enumerable.Repeat(input, inputScalars + 1)];
        memory[Region.Work] = new Cell[routine.Memory.Work + 1];
        memory[Region.Scratch] = new Cell[routine.Memory.Scratch + 1];
        memory[Region.Local] = new Cell[routine.Memory.Local + 1];
        Scan.Follow(routine, scans ?? [], Lift, Run);
    }

    /// <summary>The bounds of the sweeps that store other than in the output, in the order in which they run.</summary>
    public IEnumerable<double> OfAllStores => groups.Values.Select(group => group.Leader.Peak).Where(peak => peak > 0);

    /// <summary>The bounds on what the scans read, but for the input.</summary>
    public IEnumerable<double> OfScans => scanned.Select(group => group.Leader.Peak);

    public double OfOutput { get; private set; }

    /// <summary>What is known of a sweep's stores, other than those in the output.</summary>
    public Group OfStores(Sweep sweep) => groups[sweep].Leader;

    /// <summary>That for the sweeps whose results a load reads. They all have the same.</summary>
    public Group WritersOf(Block block, Address address) => sources[(block, address)].Leader;

    /// <summary>Whether a scan has brought what a load reads up to full scale.</summary>
    public bool IsLifted(Block block, Address address) => lifted.Contains((block, address));

    /// <summary>The bound on the result of each of a block's instructions.</summary>
    public double[] OfValues(Block block) => values![block];

    /// <summary>The largest size of the numbers that a block reads from tables.</summary>
    public double OfFactors(Block block) => factors.GetValueOrDefault(block);

    private static double Length(double x, double y) => Math.Sqrt(x * x + y * y);

    /// <summary>The most by which the matrix [a b; c d] lengthens a vector.</summary>
    private static double Gain(double a, double b, double c, double d) =>
        (Length(a + d, c - b) + Length(a - d, c + b)) / 2;

    /// <summary>The bound on one scalar's share from a pair.</summary>
    private static double Share(double first, double second, Pair pair) =>
        Math.Min(Math.Abs(first) * pair.First + Math.Abs(second) * pair.Second, Length(first, second) * pair.Length);

    private static double ScalarBound(LinearForm form, List<Pair> pairs)
    {
        double bound = 0;
        for (int i = 0; i < pairs.Count; i++)
            bound += Share(form[2 * i], form[2 * i + 1], pairs[i]);
        return bound;
    }

    private static double LengthBound(LinearForm x, LinearForm y, List<Pair> pairs)
    {
        double bound = 0;
        foreach (var (i, pair) in pairs.Index())
        {
            var (a, b, c, d) = (x[2 * i], x[2 * i + 1], y[2 * i], y[2 * i + 1]);
            bound += Math.Min(Gain(a, b, c, d) * pair.Length, Length(Share(a, b, pair), Share(c, d, pair)));
        }
        return bound;
    }

    /// <summary>What a scan reads must have one scale, and may then be as large as any input.</summary>
    private void Lift(Scan scan)
    {
        if (scan.Region == Region.Input)
            return;
        var cells = memory[scan.Region];
        scanned.Add(cells[scan.Runs[0].Start].Writer!);
        foreach (int place in scan.Places)
        {
            scanned[^1].Join(cells[place].Writer!);
            cells[place] = new(1, double.PositiveInfinity, scanned[^1], IsLifted: true);
        }
    }

    private void Run(BlockRun run)
    {
        if (!groups.TryGetValue(run.Sweep, out var group))
            groups[run.Sweep] = group = new();
        var pairs = new List<Pair>();
        var numbers = new Dictionary<(Region, int), int>();
        var registers = new Dictionary<int, LinearForm>();
        var stores = new Dictionary<(Region Region, int Place), LinearForm>();

        LinearForm Load(Address address)
        {
            var (region, place) = (run.RegionOf(address), run.PlaceOf(address));
            if (region == Region.Constants)
            {
                factors[run.Block] = Math.Max(OfFactors(run.Block), Math.Abs(run.Routine.Constants[place]));
                return LinearForm.Of(run.Routine.Constants[place]);
            }
            if (stores.ContainsKey((region, place)))
                throw new ArgumentException("A kernel of the formula is too large for fixed point. Use smaller ones.");
            var cells = memory[region];
            if (cells[place].Writer is { } writer && !sources.TryAdd((run.Block, address), writer))
                sources[(run.Block, address)].Join(writer);
            if (cells[place].IsLifted)
                lifted.Add((run.Block, address));
            if (numbers.TryAdd((region, place / 2), pairs.Count))
                pairs.Add(Pair.Of(cells[place & ~1], cells[place | 1]));
            return LinearForm.Variable(2 * numbers[(region, place / 2)] + place % 2);
        }

        LinearForm Evaluate(Expression value) => value.Operation switch
        {
            Operation.Register => registers[value.Count],
            Operation.Constant => LinearForm.Of(value.Values[0]),
            Operation.Load => Load(value.Address!),
            Operation.Add => Evaluate(value.Operands[0]).Plus(1, Evaluate(value.Operands[1])),
            Operation.Subtract => Evaluate(value.Operands[0]).Plus(-1, Evaluate(value.Operands[1])),
            Operation.Multiply => Evaluate(value.Operands[0]).Times(Evaluate(value.Operands[1])),
            Operation.Store => Store(value.Address!, Evaluate(value.Operands[0])),
            _ => throw new InvalidOperationException($"{value.Operation} is not an operation of unfused scalar code."),
        };

        LinearForm Store(Address address, LinearForm form) =>
            stores[(run.RegionOf(address), run.PlaceOf(address))] = form;

        var instructions = run.Block.Instructions;
        values?.TryAdd(run.Block, new double[instructions.Length]);
        foreach (var (i, (register, value)) in instructions.Index())
        {
            var form = registers[register] = Evaluate(value);
            if (values?[run.Block] is { } bounds)
                bounds[i] = Math.Max(bounds[i], ScalarBound(form, pairs));
        }
        foreach (var ((region, place), form) in stores)
        {
            double bound = ScalarBound(form, pairs);
            if (region == Region.Output)
            {
                OfOutput = Math.Max(OfOutput, bound);
                continue;
            }
            bool isPaired = stores.TryGetValue((region, place ^ 1), out var other);
            double length = isPaired ? LengthBound(form, other!, pairs) : double.PositiveInfinity;
            memory[region][place] = new(bound, length, group);
            group.Leader.Peak = Math.Max(group.Leader.Peak, bound);
        }
    }

    /// <summary>The bounds on a scalar and on the length of its pair, and who stored it.</summary>
    private readonly record struct Cell(double Bound, double PairLength, Group? Writer, bool IsLifted = false);

    private readonly record struct Pair(double First, double Second, double Length)
    {
        /// <summary>A scalar that was stored alone has made its neighbour's bound on their length stale.</summary>
        public static Pair Of(Cell first, Cell second)
        {
            double recorded = Math.Max(first.PairLength, second.PairLength);
            return new(first.Bound, second.Bound, Math.Min(recorded, Peaks.Length(first.Bound, second.Bound)));
        }
    }

    /// <summary>Sweeps that must store at one scale, because one instruction loads the results of all.</summary>
    internal sealed class Group
    {
        private Group? joined;

        public double Peak { get; set; }

        public Group Leader => joined?.Leader ?? this;

        public void Join(Group other)
        {
            var (leader, follower) = (Leader, other.Leader);
            if (leader == follower)
                return;
            leader.Peak = Math.Max(leader.Peak, follower.Peak);
            follower.joined = leader;
        }
    }
}
