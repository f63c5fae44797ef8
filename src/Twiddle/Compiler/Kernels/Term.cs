using Twiddle.Code;

namespace Twiddle.Kernels;

/// <summary>
/// An expression with the work that is still owed on it: exchange its even and odd lanes, multiply by a positive scale,
/// and change the sign of the even or the odd lanes. Owed work is free until it is needed, and most of it then vanishes
/// into a sum.
/// </summary>
internal sealed record Term(
    Expression Node, DoubleDouble Scale, bool NegatesEven = false, bool NegatesOdd = false, bool IsSwapped = false)
{
    public Term(Expression node)
        : this(node, 1)
    {
    }

    public bool IsUnscaled => Scale.High == 1;

    /// <summary>The scale with the sign that the even lanes owe.</summary>
    public double EvenScale => NegatesEven ? -Scale.High : Scale.High;

    public double OddScale => NegatesOdd ? -Scale.High : Scale.High;

    /// <summary>Whether, as an interleaved number, it is a constant times the conjugate of its node.</summary>
    public bool OwesConjugation => IsSwapped == (NegatesEven == NegatesOdd);

    public static Term? operator -(Term? term) =>
        term is null ? null : term with { NegatesEven = !term.NegatesEven, NegatesOdd = !term.NegatesOdd };

    /// <summary>The product with a real constant. Null stands for zero.</summary>
    public static Term? operator *(Term? term, DoubleDouble factor)
    {
        if (term is null || factor.High == 0)
            return null;
        if (Math.Abs(factor.High) == 1 && factor.Low == 0)
            return factor.High < 0 ? -term : term;
        return factor.High < 0 ? -term * -factor : term with { Scale = term.Scale * factor };
    }
}
