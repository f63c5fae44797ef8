using Twiddle.Code;
using Twiddle.Lowering;

namespace Twiddle.Kernels;

/// <summary>
/// One term holds the real parts and another the imaginary ones. Work on a part that is zero, or never used, drops out.
/// </summary>
internal sealed class SplitArithmetic(Simplifier simplifier, FactorTables tables) : Arithmetic(simplifier, tables)
{
    public override Value Conjugate(Value value) => new(value.First, -value.Second);

    /// <summary>Exchanging the parts gives i times the conjugate, and leaves no sign to be paid.</summary>
    public override Value Reflect(Value value) => new(value.Second, value.First);

    public Value SquaredMagnitude(Value value)
    {
        var (x, y) = WithOneScale(value);
        if ((x ?? y) is not { } lead)
            return value;
        var square = Graph.Make(Operation.Multiply, lead.Node, lead.Node);
        if (x is not null && y is not null)
            square = Simplifier.MultiplyAdd(y.Node, y.Node, square, Operation.MultiplyAdd);
        return new(new Term(square, lead.Scale * lead.Scale));
    }

    protected override Value TimesI(Value value) => new(-value.Second, value.First);

    protected override Value MultiplyFromTable(Value value, Factor[] layer)
    {
        // The way back through a stage shares the table of the way there.
        if (Array.TrueForAll(layer, factor => factor.IsConjugated))
        {
            var plain = Array.ConvertAll(layer, factor => factor with { IsConjugated = false });
            return Reflect(MultiplyFromTable(Reflect(value), plain));
        }
        var (x, y) = WithOneScale(value);

        // The scale and the sign of the leading part go into the table.
        var lead = (x ?? y)!;
        var (real, imaginary, _) = Tables.Read(new(layer, lead.EvenScale, IsConjugated: false));
        if (lead.NegatesEven)
            (x, y) = (-x, -y);
        return new(Combine(x, real, -y, imaginary), Combine(y, real, x, imaginary));
    }

    protected override Value Weigh(Value value, Expression ofReal, Expression ofImaginary)
    {
        Term? Times(Term? term, Expression weight) =>
            term is null ? null : term with { Node = Graph.Make(Operation.Multiply, term.Node, weight) };
        return new(Times(value.First, ofReal), Times(value.Second, ofImaginary));
    }

    protected override Value MultiplyByOperand(Value value, Expression real, Expression imaginary, bool isConjugated)
    {
        var (x, y) = WithOneScale(value);
        var scale = (x ?? y)!.Scale;
        return new(
            Combine(x, real, isConjugated ? y : -y, imaginary) * scale,
            Combine(y, real, isConjugated ? -x : x, imaginary) * scale);
    }

    /// <summary>Parts that owe different scales pay them, since a product mixes the two.</summary>
    private Value WithOneScale(Value value)
    {
        var (x, y) = value;
        if (x is null || y is null || x.Scale.High == y.Scale.High)
            return value;
        return new(Simplifier.PayScale(x), Simplifier.PayScale(y));
    }

    /// <summary>a·u + b·v, from the signs of a and b alone.</summary>
    private Term Combine(Term? a, Expression u, Term? b, Expression v)
    {
        if (a is null)
            return b! with { Node = Graph.Make(Operation.Multiply, b.Node, v), Scale = 1 };
        if (b is null)
            return a with { Node = Graph.Make(Operation.Multiply, a.Node, u), Scale = 1 };
        var form = (a.NegatesEven, b.NegatesEven) switch
        {
            (true, false) => Operation.NegatedMultiplyAdd,
            (false, true) => Operation.MultiplySubtract,
            _ => Operation.MultiplyAdd,
        };
        var sum = Simplifier.MultiplyAdd(a.Node, u, Graph.Make(Operation.Multiply, b.Node, v), form);
        bool isNegative = a.NegatesEven && b.NegatesEven;
        return new(sum, 1, NegatesEven: isNegative, NegatesOdd: isNegative);
    }
}
