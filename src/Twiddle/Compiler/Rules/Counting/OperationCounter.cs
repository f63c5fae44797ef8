using System.Numerics;

namespace Twiddle.Rules;

/// <summary>
/// Counts the real operations of a formula on complex data just as it is written, by the conventions of the papers:
/// moving data, signs and factors of ±i are free, and doubling in a matrix is an addition.
/// </summary>
/// <param name="ofTransform">The count of a transform that the formula leaves unexpanded, other than F(2).</param>
internal sealed class OperationCounter(Func<Transform, OperationCount> ofTransform)
{
    /// <summary>Most diagonals are counted entry by entry.</summary>
    private const int LongestDiagonal = 1 << 27;

    private static readonly OperationCount Addition = new(Additions: 2, Multiplications: 0);
    private static readonly OperationCount ByReal = new(Additions: 0, Multiplications: 2);
    private static readonly OperationCount ByEighthRoot = new(Additions: 2, Multiplications: 2);
    private static readonly OperationCount ByComplex = new(Additions: 2, Multiplications: 4);

    private readonly Dictionary<Formula, OperationCount> known = [];

    /// <summary>The count of a formula that has no transform left in it but F(2).</summary>
    public static OperationCount OfExpanded(Formula formula)
    {
        static OperationCount Refuse(Transform transform) =>
            throw new InvalidOperationException($"{transform} is not expanded.");
        return new OperationCounter(Refuse).Count(formula);
    }

    public OperationCount Count(Formula formula)
    {
        if (!known.TryGetValue(formula, out var count))
            known[formula] = count = CountAnew(formula);
        return count;
    }

    private static OperationCount Total(int parts, Func<int, OperationCount> part)
    {
        OperationCount total = default;
        for (int i = 0; i < parts; i++)
            total = total.Plus(part(i));
        return total;
    }

    private static OperationCount OfFactor(Complex factor)
    {
        double real = Math.Abs(factor.Real);
        double imaginary = Math.Abs(factor.Imaginary);
        return (real, imaginary) switch
        {
            (0, 0) or (1, 0) or (0, 1) => default,
            (0, _) or (_, 0) => ByReal,
            _ => real == imaginary ? ByEighthRoot : ByComplex,
        };
    }

    private static OperationCount OfRoot(long order, long power)
    {
        long k = Integers.Mod(power, order);
        if (4 * k % order == 0)
            return default;
        return 8 * k % order == 0 ? ByEighthRoot : ByComplex;
    }

    /// <summary>Counts w(order, i·j) over a rectangle of i and j in the time of its shorter side.</summary>
    private static OperationCount OfTwiddles(TwiddleBlock block)
    {
        int shortSide = Math.Min(block.Count, block.Block);
        int longSide = Math.Max(block.Count, block.Block);
        return Total(shortSide, i =>
        {
            // How many roots in row i are a whole number of such parts of a turn.
            long Multiples(int parts) =>
                Integers.CeilingDivide(longSide, block.Order / Integers.Gcd(block.Order, (long)parts * i));
            return ByEighthRoot.Times(Multiples(8) - Multiples(4)).Plus(ByComplex, longSide - Multiples(8));
        });
    }

    private static OperationCount OfRow(MatrixLiteral matrix, int row)
    {
        static OperationCount OfEntry(Complex entry) => entry == 2 || entry == -2 ? Addition : OfFactor(entry);
        var entries = Enumerable.Range(0, matrix.Columns)
            .Select(column => matrix[row, column].Value)
            .Where(entry => entry != 0)
            .ToList();
        var products = Total(entries.Count, i => OfEntry(entries[i]));
        return products.Plus(Addition, Math.Max(entries.Count - 1, 0));
    }

    private OperationCount OfTerms(List<TensorTerm> terms) =>
        Total(terms.Count, i => Count(terms[i].Factor).Times((long)terms[i].Outer * terms[i].Inner));

    private OperationCount CountAnew(Formula formula) => formula switch
    {
        TensorProduct tensor => OfTerms(tensor.Terms()),
        Dft { Size: 1 } => default,
        Dft { Size: 2 } => Addition.Times(2),
        Transform transform and not ConvolutionTransform => ofTransform(transform),
        MatrixLiteral matrix => Total(matrix.Rows, row => OfRow(matrix, row)),
        TwiddleBlock block => OfTwiddles(block).Times(block.Gap),
        OperandDiagonal or FilterDiagonal => ByComplex.Times(formula.Rows),
        Scaling scaling => OfFactor(scaling.Factor.Value).Times(scaling.Rows),
        Diagonal { Rows: > LongestDiagonal } => throw new ArgumentException(
            $"A diagonal of {formula.Rows} entries is past the limit of {LongestDiagonal} that can be counted."),
        RootDiagonal roots => Total(roots.Rows, i => OfRoot(roots.Order, roots.ExponentAt(i))),
        Diagonal diagonal => Total(diagonal.Rows, i => OfFactor(diagonal.ValueAt(i))),
        { Definition: { } definition } => Count(definition),
        _ => Total(formula.Operands.Length, i => Count(formula.Operands[i])),
    };
}
