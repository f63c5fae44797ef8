namespace Twiddle.Lowering;

/// <summary>Where a scalar lies: an offset, in scalars, into a buffer.</summary>
internal sealed record Slot(Storage Storage, Index Offset)
{
    public bool MovesWith(Slot other) => Storage == other.Storage && Offset.MovesWith(other.Offset);
}

/// <summary>An entry of a diagonal, or its conjugate.</summary>
internal sealed record Factor(Diagonal Diagonal, Index Position, bool IsConjugated)
{
    public bool IsRealScaling => Diagonal is Scaling { Factor.Value.Imaginary: 0 };

    public bool IsOperand => Diagonal is OperandDiagonal;

    public bool IsRealOperand => Diagonal is OperandDiagonal { IsReal: true };

    /// <summary>
    /// Where two reals are packed into one number, the entry of a real operand that weighs the imaginary part.
    /// Such a factor is nearer to memory than any complex one.
    /// </summary>
    public Index? ImaginaryPosition { get; init; }

    /// <summary>
    /// The two parts of a complex operand's entry, or the entries of a real one that weigh the two parts.
    /// </summary>
    public (Slot Real, Slot Imaginary) OperandSlots
    {
        get
        {
            var operand = (OperandDiagonal)Diagonal;
            var storage = Storage.OfOperand(operand.Number);
            if (operand.IsReal)
                return (new(storage, Position), new(storage, ImaginaryPosition ?? Position));
            var (run, place) = Position.DivRem(operand.Run);
            var real = run * (2 * operand.Run) + place;
            return (new(storage, real), new(storage, real + operand.Run));
        }
    }

    public Factor Map(Func<Index, Index> change) => this with
    {
        Position = change(Position),
        ImaginaryPosition = ImaginaryPosition is null ? null : change(ImaginaryPosition),
    };

    /// <summary>
    /// The factor at a position; null where it is always 1. It depends on no more loops than it must.
    /// </summary>
    public static Factor? At(Diagonal diagonal, Index position, bool isConjugated)
    {
        if (diagonal is Scaling)
            return new(diagonal, 0, isConjugated);
        if (diagonal is DiagonalSlice slice)
            return At(slice.Whole, slice.Start + position, isConjugated);
        if (diagonal is BranchRoots roots && position.DivRem(roots.Radix).Remainder.Highest == 0)
            return null;
        if (diagonal is not TwiddleBlock twiddles)
            return new(diagonal, position, isConjugated);
        long rowLength = (long)twiddles.Gap * twiddles.Block;
        var (row, rest) = position.DivRem(rowLength);
        var column = rest.DivRem(twiddles.Block).Remainder;
        return row.Highest == 0 || column.Highest == 0 ? null : new(diagonal, row * rowLength + column, isConjugated);
    }
}

/// <summary>
/// One input or output of a kernel. A missing part is read as zero, and is not written.
/// A load conjugates, then multiplies by the factors. A store multiplies, conjugates, squares and adds, in that order.
/// </summary>
internal sealed record Port(Slot? Real, Slot? Imaginary, Factor[] Factors, bool IsConjugated = false)
{
    public static Port Nothing { get; } = new(null, null, []);

    /// <summary>A real number that a store multiplies by last of all, in an instruction of its own.</summary>
    public double Gain { get; init; } = 1;

    /// <summary>Whether a store writes the squared magnitude, to its real slot.</summary>
    public bool IsSquared { get; init; }

    /// <summary>The entries of a real operand that a store adds to what it writes.</summary>
    public Factor? Addend { get; init; }

    /// <summary>Whether it neither squares nor adds, so that a factor may act before or after it.</summary>
    public bool IsLinear => !IsSquared && Addend is null;

    public bool IsNothing => Real is null && Imaginary is null;

    /// <summary>Whether the imaginary part lies right after the real one.</summary>
    public bool IsInterleaved =>
        Real is not null && Imaginary is not null
        && Real.MovesWith(Imaginary) && Imaginary.Offset.Constant == Real.Offset.Constant + 1;

    public Slot[] Slots
    {
        get
        {
            if (Real is null)
                return Imaginary is null ? [] : [Imaginary];
            return Imaginary is null ? [Real] : [Real, Imaginary];
        }
    }

    /// <summary>Whether a port does no arithmetic but a conjugation.</summary>
    public static bool IsBare(Port port) => port.Factors.Length == 0 && port.IsLinear;

    public Port Times(Factor? factor) =>
        factor is null || IsNothing ? this : this with { Factors = [.. Factors, factor] };

    public Port Conjugate()
    {
        var conjugates = Array.ConvertAll(Factors, factor => factor with { IsConjugated = !factor.IsConjugated });
        return this with { Factors = conjugates, IsConjugated = !IsConjugated };
    }

    public Port Map(Func<Index, Index> change) => this with
    {
        Real = Real is null ? null : Real with { Offset = change(Real.Offset) },
        Imaginary = Imaginary is null ? null : Imaginary with { Offset = change(Imaginary.Offset) },
        Factors = Array.ConvertAll(Factors, factor => factor.Map(change)),
        Addend = Addend?.Map(change),
    };
}

/// <summary>A vector as the stages see it: the port for each position.</summary>
internal delegate Port View(Index position);
