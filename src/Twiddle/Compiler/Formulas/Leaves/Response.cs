using System.Numerics;

namespace Twiddle.Formulas;

/// <summary>A diagonal whose entries take a fast transform to compute: F·h/n, for the n taps h of a filter.</summary>
internal abstract class FilterDiagonal(long size, params Formula[] operands) : Diagonal(size, operands)
{
    /// <summary>That transform.</summary>
    public abstract Formula Down { get; }

    /// <summary>The taps, as a diagonal.</summary>
    public abstract Diagonal TapsAsDiagonal { get; }
}

/// <summary>
/// response(A * h): the diagonal A·h/n, where A takes n taps to their spectrum in any order, and h is a diagonal of
/// them. Where the taps are an operand, a job runs A on them once, and supplies the result in its place.
/// </summary>
internal sealed class Response : FilterDiagonal
{
    private Scalar[]? exact;

    public Response(Formula product)
        : base(product.Rows, product) => Require(
            product is Product { Operands: [.., Diagonal], IsComplexLinear: true } && product.Rows == product.Columns,
            "response takes a square product that ends with a diagonal of taps.");

    public override Formula Down => field ??= Compose(Operands[0].Operands[..^1]);

    public override Diagonal TapsAsDiagonal => (Diagonal)Operands[0].Operands[^1];

    /// <summary>A formula whose row sums are the entries.</summary>
    public Formula Scaled => Scale(Rows, Scalar.Ratio(1, Rows)) * Operands[0];

    internal override string Symbol => "response";

    /// <summary>In the natural order, a filter that has a name is written by it.</summary>
    public static Formula Of(Formula down, Formula taps) => (down, taps) switch
    {
        (Dft, TapsDiagonal { Filter: var filter }) when filter.Rows == taps.Rows => filter,
        _ => new Response(new Product(down, taps)),
    };

    public override Scalar EntryAt(int index) => (exact ??= new ExactEvaluator().RowSums(Scaled))[index];

    internal override Complex[] Apply(Complex[] input)
    {
        var entries = Scaled.Apply([.. Enumerable.Repeat(Complex.One, Rows)]);
        return [.. input.Zip(entries, Complex.Multiply)];
    }

    internal override Formula WithOperands(Formula[] operands) =>
        new Response(operands[0] is Diagonal taps ? new Product(I(Rows), taps) : operands[0]);
}

/// <summary>taps(chirpfilter(n,m)) and the like: the taps whose spectrum a filter is.</summary>
internal sealed class TapsDiagonal(Spectrum filter) : Diagonal(filter.Taps, filter)
{
    public Spectrum Filter => filter;

    internal override string Symbol => "taps";

    public override Scalar EntryAt(int index)
    {
        var root = filter.TapExponentAt(index) is long exponent ? Scalar.Root(filter.Order, exponent) : Scalar.Zero;
        if (filter.RealWeight is not { } weight)
            return root;
        return (weight * root + (weight * root).Conjugate()) * Scalar.Ratio(1, 2);
    }

    public override Complex ValueAt(int index)
    {
        var root = filter.TapExponentAt(index) is long exponent ? Octant.Root(filter.Order, exponent) : Complex.Zero;
        return filter.RealWeight is { } weight ? (weight.Value * root).Real : root;
    }
}
