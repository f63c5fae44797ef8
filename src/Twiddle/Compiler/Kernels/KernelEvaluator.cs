using Twiddle.Lowering;

namespace Twiddle.Kernels;

/// <summary>Applies a small formula to symbolic values, which leaves its straight-line code in the graph.</summary>
/// <param name="arithmetic">The values' arithmetic.</param>
/// <param name="inner">The factors that the formula's <see cref="TableDiagonal"/>s name.</param>
internal sealed class KernelEvaluator(Arithmetic arithmetic, Factor[] inner)
{
    /// <summary>
    /// Bounds the time to compile: straight-line code longer than this is far slower than loops would be.
    /// </summary>
    public const int MostOperations = 400_000;

    /// <summary>The most terms that are added one after another.</summary>
    private const int LongestChain = 6;

    private bool HasFma => arithmetic.Simplifier.Graph.Target.Machine.HasFma;

    public Value[] Apply(Formula formula, Value[] input)
    {
        if (arithmetic.Simplifier.Graph.Size > MostOperations)
            throw new ArgumentException($"A kernel needs more than the limit of {MostOperations} operations.");
        return formula switch
        {
            Identity => input,
            Dft { Size: 2 } => Butterfly(input[0], input[1]),
            _ => Expand(formula, input),
        };
    }

    /// <summary>Whether a formula takes real and imaginary parts apart, which only split arithmetic can.</summary>
    public static bool SeparatesParts(Formula formula)
    {
        if (formula is RealPart or Pack or Unpack or Transform { IsComplexLinear: false })
            return true;
        return formula.Definition is { } definition
            ? SeparatesParts(definition)
            : Array.Exists(formula.Operands, SeparatesParts);
    }

    private static Value EntryOrZero(Value[] values, int index) => index >= 0 ? values[index] : default;

    private static Value[] Make(int count, Func<int, Value> entry)
    {
        var values = new Value[count];
        for (int i = 0; i < count; i++)
            values[i] = entry(i);
        return values;
    }

    private static Value[] Spread(Scatter scatter, Value[] input)
    {
        var output = new Value[scatter.Rows];
        int[] places = scatter.Places();
        for (int i = 0; i < input.Length; i++)
            output[places[i]] = input[i];
        return output;
    }

    /// <summary>Most of any kernel. It is what the matrix of F(2) would give, in far fewer steps.</summary>
    private Value[] Butterfly(Value a, Value b) => [arithmetic.Add(a, b), arithmetic.Add(a, new(-b.First, -b.Second))];

    private Value[] Expand(Formula formula, Value[] input)
    {
        switch (formula)
        {
            case Selection selection:
                return Make(formula.Rows, row => EntryOrZero(input, selection.SourceOf(row)));
            case Scatter scatter:
                return Spread(scatter, input);
            case Diagonal diagonal:
                return Make(formula.Rows, i => Times(input[i], new Factor(diagonal, i, IsConjugated: false)));
            case TableDiagonal table:
                return Make(formula.Rows, i => TimesInner(input[i], table.Entries[i]));
            case MatrixLiteral matrix:
                return Make(formula.Rows, row => Dot(matrix, row, input));
            case Product:
                for (int i = formula.Operands.Length - 1; i >= 0; i--)
                    input = Apply(formula.Operands[i], input);
                return input;
            case TensorProduct tensor:
                foreach (var term in tensor.Terms())
                    input = term.Apply(input, line => Apply(term.Factor, line));
                return input;
            case DirectSum sum:
                return sum.Apply(input, Apply);
            case Conjugated { IsComplexLinear: true } conjugated:
                return Reflections(Apply(conjugated.Operand, Reflections(input)));
            case Conjugated conjugated:
                return Conjugates(Apply(conjugated.Operand, Conjugates(input)));
            case Conjugation:
                return Conjugates(input);
            case RealPart:
                return Make(formula.Rows, i => new(input[i].First));
            case Pack:
                return Make(formula.Rows, i => new(input[2 * i].First, input[2 * i + 1].First));
            case Unpack:
                return Make(formula.Rows, i => new(i % 2 == 0 ? input[i / 2].First : input[i / 2].Second));
            case Dft when arithmetic is InterleavedArithmetic interleaved:
                // F = C + iS for real matrices C and S, which act on interleaved vectors as on reals. Only the last
                // sums need a swap.
                var parts = new KernelEvaluator(interleaved.AsReals, inner).Apply(formula, input);
                return Array.ConvertAll(parts, interleaved.Join);
            case Transform transform:
                var output = Apply(KernelAlgorithms.For(transform, HasFma), input);
                return transform is Dft && AreReal(input) ? Hermitian(output) : output;
            default:
                return Apply(formula.Definition!, input);
        }
    }

    private Value Times(Value value, Factor factor) => arithmetic.Multiply(value, [factor]);

    private Value TimesInner(Value value, int entry) => entry == TableDiagonal.One ? value : Times(value, inner[entry]);

    private Value[] Conjugates(Value[] values) => Array.ConvertAll(values, arithmetic.Conjugate);

    private Value[] Reflections(Value[] values) => Array.ConvertAll(values, arithmetic.Reflect);

    private bool AreReal(Value[] values) =>
        arithmetic is SplitArithmetic && Array.TrueForAll(values, value => value.Second is null);

    /// <summary>
    /// Takes half the bins of real data from their mirror images, so that whole columns of the last butterflies drop
    /// out.
    /// </summary>
    private Value[] Hermitian(Value[] bins)
    {
        int n = bins.Length;
        int columns = KernelAlgorithms.ColumnsOf(n);
        bool IsComputed(int k)
        {
            bool isInOwnMirrorColumn = 2 * k % columns == 0;
            return isInOwnMirrorColumn ? 2 * k <= n : 2 * (k % columns) < columns;
        }
        return Make(n, k => IsComputed(k) ? bins[k] : arithmetic.Conjugate(bins[n - k]));
    }

    private Value TimesReal(Value value, DoubleDouble factor) =>
        Math.Abs(factor.High) == 2 && !HasFma
            ? arithmetic.Multiply(arithmetic.Twice(value), (Math.Sign(factor.High), 0))
            : arithmetic.Multiply(value, (factor, 0));

    private Value Dot(MatrixLiteral matrix, int row, Value[] input)
    {
        // Summing each axis on its own turns by i once a row, not once an entry.
        List<Value> real = new(input.Length), imaginary = new(input.Length);
        for (int column = 0; column < input.Length; column++)
        {
            if (matrix[row, column] is { IsZero: false } entry)
            {
                real.Add(TimesReal(input[column], entry.Precise.Real));
                imaginary.Add(arithmetic.Multiply(input[column], (0, entry.Precise.Imaginary)));
            }
        }
        return arithmetic.Add(Total(real), Total(imaginary));
    }

    /// <summary>
    /// A long sum is taken by halves. That needs no more operations, and the halves need not wait for each other.
    /// </summary>
    private Value Total(List<Value> terms)
    {
        terms.RemoveAll(term => term.IsZero);
        int half = terms.Count / 2;
        return terms.Count > LongestChain
            ? arithmetic.Add(Total(terms[..half]), Total(terms[half..]))
            : terms.Aggregate(default(Value), arithmetic.Add);
    }
}
