namespace Twiddle.Code;

/// <summary>What an expression does. Arithmetic works lane by lane.</summary>
internal enum Operation
{
    /// <summary>The value of register <see cref="Expression.Count"/>.</summary>
    Register,

    /// <summary>The vector <see cref="Expression.Values"/>.</summary>
    Constant,

    /// <summary>
    /// Reads <see cref="Expression.Count"/> scalars: the whole width, or a power of two short of 128 bits. Other lanes
    /// are zero.
    /// </summary>
    Load,

    /// <summary>Reads one scalar into every lane.</summary>
    Broadcast,

    /// <summary>Writes the first <see cref="Expression.Count"/> lanes, which is as for a load.</summary>
    Store,

    Add,
    Subtract,
    Multiply,

    /// <summary>a - b in the even lanes, and a + b in the odd ones.</summary>
    AlternatingAdd,

    /// <summary>a·b + c, rounded once, as are the next three.</summary>
    MultiplyAdd,

    /// <summary>a·b - c.</summary>
    MultiplySubtract,

    /// <summary>c - a·b.</summary>
    NegatedMultiplyAdd,

    /// <summary>a·b - c in the even lanes, and a·b + c in the odd ones.</summary>
    AlternatingMultiplyAdd,

    /// <summary>
    /// Lane i is lane <see cref="Expression.SourceLanes"/>[i] of one operand, or of two laid end to end.
    /// </summary>
    Shuffle,

    /// <summary>Two vectors end to end, in one of twice their width.</summary>
    Concatenate,

    LowerHalf,
    UpperHalf,

    /// <summary>
    /// -a. This and the rest are for integers only. Shifts are by <see cref="Expression.Count"/> bits.
    /// </summary>
    Negate,

    ShiftLeft,

    /// <summary>Rounds down.</summary>
    ShiftRight,

    /// <summary>a·b, which may be longer than a register, shifted right by up to 32 bits. b has at most 32.</summary>
    LongProduct,

    /// <summary>Shifts right, to the nearest integer, and from a tie to the even one.</summary>
    Round,

    /// <summary>The nearest integer that has <see cref="Expression.Bits"/> bits.</summary>
    Saturate,

    /// <summary>a·2^lift, by the lift that the last <see cref="Scan"/> found.</summary>
    Lift,

    /// <summary>
    /// a + b, saturated. On pairs, this and the next three may have <see cref="Expression.SourceLanes"/> that cross
    /// b's lanes. The upper lane then takes the opposite sign.
    /// </summary>
    SaturatedSum,

    SaturatedDifference,

    /// <summary>(a + b)/2, rounded down.</summary>
    HalvedSum,

    HalvedDifference,

    /// <summary>a·b shifted right to the nearest integer, and from a tie upwards, as in the next four.</summary>
    HighProduct,

    /// <summary>c + the high part of a·b.</summary>
    HighProductAdd,

    /// <summary>c + the high part of -a·b.</summary>
    HighProductSubtract,

    /// <summary>
    /// The high part of a·b + c·d. On pairs it takes (a, c) and (b, d), perhaps crossed, into the upper lane.
    /// </summary>
    DualSum,

    /// <summary>The high part of a·b - c·d.</summary>
    DualDifference,
}

/// <summary>
/// A place in memory: some scalars past the present position of one of the sweep's streams. With an
/// <paramref name="Index"/>, the 64-bit integer at that place is added to the offset.
/// </summary>
internal sealed record Address(int Stream, long Offset, Address? Index = null)
{
    /// <summary>
    /// How far apart the lanes are. It is 1 except on a machine with strided access, where any number of lanes can
    /// move.
    /// </summary>
    public long Stride { get; init; } = 1;

    /// <summary>
    /// On such a machine, whether each lane has its own index: the one after that of the lane before.
    /// </summary>
    public bool IsGathered { get; init; }

    public static Address operator +(Address address, long scalars) =>
        scalars == 0 ? address : address with { Offset = address.Offset + scalars };

    /// <summary>Whether this is some scalars past another address.</summary>
    public bool IsPast(Address other, long scalars) =>
        Offset == other.Offset + scalars && Stream == other.Stream && Index == other.Index
        && Stride == other.Stride && IsGathered == other.IsGathered;

    // A block has thousands of addresses, and a record's own members would ask a comparer about each field.
    public bool Equals(Address? other) => other is not null && IsPast(other, 0);

    public override int GetHashCode() => (int)Offset * 31 + Stream + (Index?.GetHashCode() ?? 0) * 8191;

    public Address OfLane(int lane) => new(Stream, Offset + lane * Stride, IsGathered ? Index! + lane : Index);
}

/// <summary>An operation on vectors of some number of scalars. A width of 1 is a plain scalar.</summary>
internal sealed class Expression(Operation operation, int width, params Expression[] operands)
{
    public Operation Operation => operation;

    public int Width => width;

    public Expression[] Operands => operands;

    public Address? Address { get; init; }

    public int Count { get; init; }

    /// <summary>In fixed point, the size of a signed integer that holds every value that this can have.</summary>
    public int Bits { get; init; }

    public double[] Values { get; init; } = [];

    public int[] SourceLanes { get; init; } = [];

    /// <summary>A number that is unique in its graph, and greater than those of the operands.</summary>
    public int Id { get; set; }

    /// <summary>Whether it has no operands, as a load or a constant.</summary>
    public bool IsLeaf => operands.Length == 0;

    /// <summary>Whether it is one of the forms of a·b + c that round once.</summary>
    public bool IsFused => operation is >= Operation.MultiplyAdd and <= Operation.AlternatingMultiplyAdd;

    public static Expression Register(int number, int width) => new(Operation.Register, width) { Count = number };

    /// <summary>How many of the operands are some value.</summary>
    public int TimesTaking(Expression value)
    {
        int times = 0;
        foreach (var operand in operands)
            times += operand == value ? 1 : 0;
        return times;
    }

    public Expression With(Expression[] others) => new(operation, width, others)
    {
        Address = Address,
        Count = Count,
        Bits = Bits,
        Values = Values,
        SourceLanes = SourceLanes,
    };
}
