using Twiddle.Code;

namespace Twiddle.Backends.Source;

/// <summary>A loop's variable in source code, and how many values it takes.</summary>
internal sealed record Counter(string Name, long Count);

/// <summary>An element of an array: a constant, plus a multiple of each of some counters.</summary>
internal sealed record Place(Region Array, long Constant, (long Factor, Counter Counter)[] Terms)
{
    /// <summary>The part that changes with the loops, as text; "0" if none does.</summary>
    public string Moving => CodeText.Sum(NamedTerms);

    public IEnumerable<(long Factor, string Name)> NamedTerms => Terms.Select(term => (term.Factor, term.Counter.Name));

    public long Lowest => Constant + Terms.Sum(term => Math.Min(0, term.Factor) * (term.Counter.Count - 1));

    public long Highest => Constant + Terms.Sum(term => Math.Max(0, term.Factor) * (term.Counter.Count - 1));
}

/// <summary>An element of an array in the names that a function has for them.</summary>
internal sealed record NamedPlace(string Array, IEnumerable<(long Factor, string Name)> Terms, long Constant);

/// <summary>A loop or a block of a <see cref="PlacedSweep"/>.</summary>
internal abstract class Piece;

internal sealed class PlacedLoop(Counter counter, List<Piece> body) : Piece
{
    public Counter Counter => counter;

    public List<Piece> Body => body;
}

/// <summary>A block where it stands in its loops, with the element that each of its addresses means.</summary>
internal sealed class PlacedBlock : Piece
{
    public PlacedBlock(Block block, Func<int, Place> placeOfStream)
    {
        Block = block;
        foreach (var access in block.Instructions.SelectMany(instruction => ValuesIn(instruction.Value)))
        {
            if (access.Operation == Operation.Round)
                Shift ??= access.Count;
            IsLifted |= access.Operation == Operation.Lift;
            if (access.Address is not { } address)
                continue;
            Note(address, access.Count, placeOfStream(address.Stream));
            if (address.Index is { } index)
                Note(index, 1, placeOfStream(index.Stream));
            if (access.Operation == Operation.Store)
                WrittenStreams.Add(address.Stream);
        }
    }

    public Block Block { get; }

    /// <summary>In fixed point, how many bits its first rounding drops.</summary>
    public int? Shift { get; }

    /// <summary>In block floating point, whether it shifts what it loads by the last scan's lift.</summary>
    public bool IsLifted { get; }

    /// <summary>Each address once, in the order of first use.</summary>
    public List<Address> Addresses { get; } = [];

    public Dictionary<Address, Place> Places { get; } = [];

    /// <summary>How many elements are reached from each address.</summary>
    public Dictionary<Address, int> Lengths { get; } = [];

    public HashSet<int> WrittenStreams { get; } = [];

    private static IEnumerable<Expression> ValuesIn(Expression value) =>
        value.Operands.SelectMany(ValuesIn).Append(value);

    private void Note(Address address, int length, Place stream)
    {
        if (Places.TryAdd(address, stream with { Constant = stream.Constant + address.Offset }))
            Addresses.Add(address);
        Lengths[address] = Math.Max(length, Lengths.GetValueOrDefault(address));
    }
}

/// <summary>
/// A sweep as source code has it. A stream becomes an integer computed from the loop counters, so that no pointer is
/// ever formed outside its array.
/// </summary>
internal sealed class PlacedSweep
{
    private readonly Counter[] rounds;
    private readonly SourceMemory memory;

    private PlacedSweep(Sweep sweep, Counter[] rounds, SourceMemory memory)
    {
        (Sweep, this.rounds, this.memory) = (sweep, rounds, memory);
        Body = PlaceAll(sweep.Body, Array.ConvertAll(sweep.Streams, cursor => cursor.Start), []);
    }

    public Sweep Sweep { get; }

    public List<Piece> Body { get; }

    public List<PlacedBlock> Blocks { get; } = [];

    public IEnumerable<Region> Arrays => AllPlaces.Select(place => place.Array).Distinct().Order();

    /// <summary>The counters of the rounds outside on which it depends.</summary>
    public IEnumerable<string> OuterCounters => rounds
        .Intersect(AllPlaces.SelectMany(place => place.Terms, (_, term) => term.Counter))
        .Select(counter => counter.Name);

    private IEnumerable<Place> AllPlaces => Blocks.SelectMany(block => block.Places.Values);

    /// <summary>The sweeps of a routine, in the order in which they are written.</summary>
    public static List<PlacedSweep> AllOf(SourceMemory memory)
    {
        IEnumerable<PlacedSweep> Visit(Statement statement, Counter[] outside)
        {
            if (statement is not Rounds rounds)
                return [new((Sweep)statement, outside, memory)];
            var own = rounds.Counts.Select((count, i) => new Counter($"c{outside.Length + i}", count));
            return rounds.Body.SelectMany(inner => Visit(inner, [.. outside, .. own]));
        }

        return [.. memory.Routine.Body.SelectMany(statement => Visit(statement, []))];
    }

    /// <summary>How far some statements move a stream.</summary>
    private static long Travel(Statement[] statements, int stream) => statements.Sum(statement => statement switch
    {
        Advance advance => advance.Steps[stream],
        Loop loop => loop.Count * Travel(loop.Body, stream),
        _ => 0,
    });

    /// <summary>
    /// Places statements, given where the streams stand when the counters of the loops outside are 0.
    /// </summary>
    private List<Piece> PlaceAll(Statement[] statements, long[] starts, (Loop Loop, Counter Counter)[] outside)
    {
        var pieces = new List<Piece>();
        foreach (var statement in statements)
        {
            if (statement is Loop loop)
            {
                var counter = new Counter($"i{outside.Length}", loop.Count);
                pieces.Add(new PlacedLoop(counter, PlaceAll(loop.Body, starts, [.. outside, (loop, counter)])));
            }
            else if (statement is Block block)
            {
                Blocks.Add(new(block, stream => PlaceOf(stream, starts[stream], outside)));
                pieces.Add(Blocks[^1]);
            }
            starts = [.. starts.Select((start, stream) => start + Travel([statement], stream))];
        }
        return pieces;
    }

    private Place PlaceOf(int stream, long start, (Loop Loop, Counter Counter)[] loops)
    {
        var cursor = Sweep.Streams[stream];
        var (array, regionStart) = memory.Locate(cursor.Region);
        var ofLoops = loops.Select(loop => (Travel(loop.Loop.Body, stream), loop.Counter));
        (long Factor, Counter)[] terms = [.. cursor.Strides.Zip(rounds), .. ofLoops];
        return new(array, regionStart + start, Array.FindAll(terms, term => term.Factor != 0));
    }
}
