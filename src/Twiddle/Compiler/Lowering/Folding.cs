namespace Twiddle.Lowering;

/// <summary>The side of a stage that a formula can be folded into.</summary>
[Flags]
internal enum Side
{
    Neither = 0,
    Loads = 1,
    Stores = 2,
    Both = Loads | Stores,
}

/// <summary>
/// Folds formulas that only move and scale data into views, so that they cost no pass. A fold can turn out to be
/// impossible, as when one loop crosses from one block of a direct sum into the next. It then reports that, and the
/// lowering starts again.
/// </summary>
/// <param name="side">Whether the view is read or written.</param>
/// <param name="fail">Called when the fold is impossible; what it returns is used in place of the port.</param>
internal sealed class Folding(Side side, Func<Port> fail)
{
    public static Side SidesOf(Formula formula)
    {
        switch (formula)
        {
            case Identity or Permutation or Diagonal or Conjugation or RealPart:
                return Side.Both;
            case Resize:
                return formula.Rows > formula.Columns ? Side.Loads : Side.Stores;
            case Gather or Pack:
                return Side.Loads;
            case Scatter or Unpack or StoreOperator:
                return Side.Stores;
            case Product or TensorProduct or DirectSum or Conjugated:
                var sides = Side.Both;
                for (int i = 0; i < formula.Operands.Length && sides != Side.Neither; i++)
                    sides &= SidesOf(formula.Operands[i]);
                return sides;
            default:
                return formula is not Tag && formula.Definition is { } definition ? SidesOf(definition) : Side.Neither;
        }
    }

    /// <summary>The place in a strided window that a position stands for.</summary>
    public static Index Locate(Index position, long offset, Dimension[] dimensions)
    {
        Index place = offset;
        for (int i = dimensions.Length - 1; i > 0; i--)
        {
            (position, var digit) = position.DivRem(dimensions[i].Count);
            place += digit * dimensions[i].Stride;
        }
        return place + position * dimensions[0].Stride;
    }

    /// <summary>
    /// For loads, the view of formula·x given that of x. For stores, the view of x given that of formula·x.
    /// </summary>
    public View Fold(Formula formula, View view, bool isConjugated) =>
        position => Follow(formula, position, view, isConjugated);

    /// <summary>Follows a position from the kernel's side of a formula to the memory's side.</summary>
    private Port Follow(Formula formula, Index position, View next, bool isConjugated)
    {
        switch (formula)
        {
            case Identity:
                return next(position);
            case Diagonal diagonal:
                return next(position).Times(Factor.At(diagonal, position, isConjugated));
            case Resize:
                if (position.Highest < Far(formula))
                    return next(position);
                return position.Lowest >= Far(formula) ? Port.Nothing : fail();
            case Selection selection:
                selection = side == Side.Loads ? selection : ((Permutation)selection).Inverse;
                return next(selection.Strided is { } strided
                    ? Locate(position, strided.Offset, strided.Dimensions)
                    : position.Through(row => selection.SourceOf((int)row), selection.Columns, name: selection));
            case Scatter scatter:
                return new Folding(Side.Loads, fail).Follow(scatter.Selection, position, next, isConjugated);
            case Conjugated conjugated:
                return Follow(conjugated.Operand, position, next, !isConjugated);
            case PartOperator:
                return FollowParts(formula, position, next, isConjugated);
            case StoreOperator:
                return FollowStoreOperator(formula, position, next(position));
            case Product:
                foreach (var factor in side == Side.Loads ? Enumerable.Reverse(formula.Operands) : formula.Operands)
                    next = Fold(factor, next, isConjugated);
                return next(position);
            case TensorProduct tensor:
                var terms = tensor.Terms();
                if (side == Side.Stores)
                    terms.Reverse();
                foreach (var term in terms)
                    next = FoldTerm(term, next, isConjugated);
                return next(position);
            case DirectSum:
                return FollowBlocks(formula.Operands, position, next, isConjugated);
            default:
                return Follow(formula.Definition!, position, next, isConjugated);
        }
    }

    private View FoldTerm(TensorTerm term, View next, bool isConjugated) => position =>
    {
        var (rest, inner) = position.DivRem(term.Inner);
        var (outer, middle) = term.Outer == 1 ? (0, rest) : rest.DivRem(Near(term.Factor));
        Port InWhole(Index moved) => next((outer * Far(term.Factor) + moved) * term.Inner + inner);
        return Follow(term.Factor, middle, InWhole, isConjugated);
    };

    private Port FollowBlocks(Formula[] blocks, Index position, View next, bool isConjugated)
    {
        long near = 0, far = 0;
        foreach (var block in blocks)
        {
            if (position.Lowest >= near && position.Highest < near + Near(block))
                return Follow(block, position + -near, moved => next(moved + far), isConjugated);
            near += Near(block);
            far += Far(block);
        }
        return fail();
    }

    /// <summary>A store multiplies before it squares, and squares before it adds.</summary>
    private Port FollowStoreOperator(Formula formula, Index position, Port port)
    {
        if (port.IsNothing)
            return port;
        if (port.Factors.Length > 0 || port.IsSquared || port.Imaginary is not null)
            return fail();
        if (formula is not Accumulation accumulation)
            return port with { IsSquared = true };
        return port.Addend is null ? port with { Addend = new(accumulation.Sums, position, false) } : fail();
    }

    private Port FollowParts(Formula formula, Index position, View next, bool isConjugated)
    {
        if (formula is Conjugation)
            return next(position).Conjugate();
        var real = next(formula is RealPart ? position : position * 2);
        var imaginary = formula is RealPart ? Port.Nothing : next(position * 2 + 1);

        var factors = real.IsNothing ? imaginary.Factors : real.Factors;
        var addend = real.IsNothing ? imaginary.Addend : real.Addend;
        if (!CanBePart(real, factors, addend) || !CanBePart(imaginary, factors, addend))
            return fail();

        factors = [.. factors];
        for (int i = 0; i < factors.Length; i++)
        {
            if (!factors[i].IsRealOperand)
                continue;
            var ofImaginary = imaginary.IsNothing ? null : imaginary.Factors[i].Position;
            factors[i] = factors[i] with { ImaginaryPosition = ofImaginary };
        }
        return new(real.Real, imaginary.Real, factors, isConjugated)
        {
            Addend = addend is null ? null : addend with { ImaginaryPosition = imaginary.Addend?.Position },
        };
    }

    /// <summary>Whether a port can be one part of a number whose two parts share some factors and an addend.</summary>
    private bool CanBePart(Port port, Factor[] shared, Factor? addend)
    {
        if (port.IsNothing)
            return true;
        if (port.IsSquared || port.Addend?.Diagonal != addend?.Diagonal)
            return false;

        // A store must leave no imaginary part unwritten.
        if ((side != Side.Loads && port.Imaginary is not null) || port.Factors.Length != shared.Length)
            return false;
        for (int i = 0; i < shared.Length; i++)
        {
            // Any factor but a real one would mix the parts.
            var factor = port.Factors[i];
            bool isReal = factor.IsRealScaling || factor.IsRealOperand;
            if (!isReal || !factor.Diagonal.Equals(shared[i].Diagonal))
                return false;
        }
        return true;
    }

    /// <summary>
    /// The length of the vector on the kernel's side of a formula. <see cref="Far"/> is the memory's side.
    /// </summary>
    private int Near(Formula formula) => side == Side.Loads ? formula.Rows : formula.Columns;

    private int Far(Formula formula) => side == Side.Loads ? formula.Columns : formula.Rows;
}
