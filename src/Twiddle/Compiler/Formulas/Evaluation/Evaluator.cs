namespace Twiddle.Formulas;

/// <summary>
/// Applies formulas to vectors over any ring that has their entries: a finite field, exact scalars, or numbers of
/// higher precision. It works on whole batches, I ⊗ A ⊗ I at a time, so a fast formula is fast here too.
/// </summary>
internal abstract class Evaluator<T>
{
    public abstract T Constant(Scalar value);

    /// <summary>w(order, power).</summary>
    public abstract T Root(long order, long power);

    public abstract T Add(T a, T b);

    public abstract T Multiply(T a, T b);

    public T[] Apply(Formula formula, T[] input) => Apply(formula, input, 1, isConjugated: false);

    /// <summary>The formula applied to a vector of ones.</summary>
    public T[] RowSums(Formula formula, bool isConjugated = false) =>
        Apply(formula, Filled(formula.Columns, 1), 1, isConjugated);

    public T[] Filled(int length, Scalar value)
    {
        var vector = new T[length];
        Array.Fill(vector, Constant(value));
        return vector;
    }

    /// <summary>A quicker formula for a transform, or null to apply its definition.</summary>
    protected virtual Formula? BreakDown(Transform transform) => null;

    /// <summary>
    /// Values that stand for those of an operand, or for their conjugates. They are the same each time.
    /// </summary>
    protected virtual T[] EntriesOf(OperandDiagonal operand, bool isConjugated) =>
        throw new NotSupportedException($"{operand} has no entries.");

    /// <summary>Applies a leaf that has no matrix to one vector.</summary>
    protected virtual T[] ApplyOpaque(Formula leaf, T[] input, bool isConjugated) =>
        throw new NotSupportedException($"{leaf.Symbol} has no matrix.");

    /// <summary>
    /// Applies I ⊗ formula ⊗ I(inner), as many times over as the input is long. The input is left as it is.
    /// </summary>
    private T[] Apply(Formula formula, T[] input, int inner, bool isConjugated)
    {
        int sign = isConjugated ? -1 : 1;
        switch (formula)
        {
            case Identity:
                return input;
            case Product:
                foreach (var factor in Enumerable.Reverse(formula.Operands))
                    input = Apply(factor, input, inner, isConjugated);
                return input;
            case TensorProduct tensor:
                foreach (var term in tensor.Terms())
                    input = Apply(term.Factor, input, term.Inner * inner, isConjugated);
                return input;
            case DirectSum:
                return ApplyBlocks(formula, input, inner, isConjugated);
            case Conjugated conjugated:
                return Apply(conjugated.Operand, input, inner, !isConjugated);
            case Selection selection:
                return Select(selection, input, inner);
            case Diagonal diagonal:
                return Scale(Entries(diagonal, isConjugated), input, inner);
            case Transform transform when BreakDown(transform) is { } quicker:
                return Apply(quicker, input, inner, isConjugated);
            case Dft:
                T RootAt(int row, int column) => Root(formula.Rows, (long)sign * row * column);
                return ApplyMatrix(formula, RootAt, isPresent: (_, _) => true, input, inner);
            case MatrixLiteral matrix:
                T EntryAt(int row, int column) => Constant(matrix[row, column], isConjugated);
                return ApplyMatrix(matrix, EntryAt, (row, column) => !matrix[row, column].IsZero, input, inner);
            case { Definition: { } definition }:
                return Apply(definition, input, inner, isConjugated);
            default:
                var loops = new TensorTerm(input.Length / inner / formula.Columns, formula, inner);
                return loops.Apply(input, line => ApplyOpaque(formula, line, isConjugated));
        }
    }

    private static TValue[] Tabulate<TValue>(int length, Func<int, TValue> value)
    {
        var table = new TValue[length];
        for (int i = 0; i < length; i++)
            table[i] = value(i);
        return table;
    }

    private T Constant(Scalar value, bool isConjugated) => Constant(isConjugated ? value.Conjugate() : value);

    private T[] Entries(Diagonal diagonal, bool isConjugated)
    {
        int sign = isConjugated ? -1 : 1;
        int size = diagonal.Rows;
        switch (diagonal)
        {
            case RootDiagonal roots when roots.Order < size:
                var powers = Tabulate((int)roots.Order, power => Root(roots.Order, sign * power));
                return Tabulate(size, i => powers[Integers.Mod(roots.ExponentAt(i), roots.Order)]);
            case RootDiagonal roots:
                return Tabulate(size, i => Root(roots.Order, sign * roots.ExponentAt(i)));
            case Scaling scaling:
                return Filled(size, isConjugated ? scaling.Factor.Conjugate() : scaling.Factor);
            case Spectrum spectrum:
                int taps = spectrum.Taps;
                var transform = I(size, taps) * Notation.Scale(taps, Scalar.Ratio(1, taps)) * F(taps);
                return Apply(transform, TapsOf(spectrum, isConjugated), 1, isConjugated);
            case TapsDiagonal given:
                return TapsOf(given.Filter, isConjugated);
            case Response response:
                return RowSums(response.Scaled, isConjugated);
            case OperandDiagonal operand:
                return EntriesOf(operand, isConjugated);
            case RowSumDiagonal sums:
                return RowSums(sums.Operand, isConjugated);
            default:
                return Tabulate(size, i => Constant(diagonal.EntryAt(i), isConjugated));
        }
    }

    private T[] TapsOf(Spectrum spectrum, bool isConjugated)
    {
        var zero = Constant(Scalar.Zero);
        T[] Roots(int sign) => Tabulate(spectrum.Taps, i =>
            spectrum.TapExponentAt(i) is long exponent ? Root(spectrum.Order, sign * exponent) : zero);
        if (spectrum.RealWeight is not { } weight)
            return Roots(isConjugated ? -1 : 1);

        // Re(c·w) = (c·w + conj(c)/w)/2.
        var half = weight * Scalar.Ratio(1, 2);
        var ofRoot = Constant(half);
        var ofInverse = Constant(half.Conjugate());
        T RealPartOf(T root, T inverse) => Add(Multiply(ofRoot, root), Multiply(ofInverse, inverse));
        return [.. Roots(1).Zip(Roots(-1), RealPartOf)];
    }

    private T[] Scale(T[] entries, T[] input, int inner)
    {
        var output = new T[input.Length];
        for (int at = 0; at < input.Length;)
        {
            foreach (var entry in entries)
            {
                for (int end = at + inner; at < end; at++)
                    output[at] = Multiply(entry, input[at]);
            }
        }
        return output;
    }

    private T[] Select(Selection selection, T[] input, int inner)
    {
        int[] sources = Tabulate(selection.Rows, selection.SourceOf);
        var output = Filled(input.Length / selection.Columns * selection.Rows, 0);
        for (int start = 0, at = 0; start < input.Length; start += selection.Columns * inner)
        {
            for (int row = 0; row < sources.Length; row++, at += inner)
            {
                for (int i = 0; i < inner && sources[row] >= 0; i++)
                    output[at + i] = input[start + sources[row] * inner + i];
            }
        }
        return output;
    }

    private T[] ApplyMatrix(
        Formula shape, Func<int, int, T> entry, Func<int, int, bool> isPresent, T[] input, int inner)
    {
        var rows = Tabulate(shape.Rows, row => (
            from column in Enumerable.Range(0, shape.Columns)
            where isPresent(row, column)
            select (column * inner, entry(row, column))).ToArray());
        var output = Filled(input.Length / shape.Columns * shape.Rows, 0);
        for (int start = 0, at = 0; start < input.Length; start += shape.Columns * inner)
        {
            for (int row = 0; row < rows.Length; row++, at += inner)
            {
                foreach (var (offset, weight) in rows[row])
                {
                    for (int i = 0; i < inner; i++)
                        output[at + i] = Add(output[at + i], Multiply(weight, input[start + offset + i]));
                }
            }
        }
        return output;
    }

    private T[] ApplyBlocks(Formula sum, T[] input, int inner, bool isConjugated)
    {
        int outer = input.Length / inner / sum.Columns;
        int read = 0, written = 0;
        var output = new T[outer * sum.Rows * inner];
        foreach (var block in sum.Operands)
        {
            int width = block.Columns * inner;
            int height = block.Rows * inner;
            var part = new T[outer * width];
            for (int i = 0; i < outer; i++)
                Array.Copy(input, i * sum.Columns * inner + read, part, i * width, width);
            part = Apply(block, part, inner, isConjugated);
            for (int i = 0; i < outer; i++)
                Array.Copy(part, i * height, output, i * sum.Rows * inner + written, height);
            read += width;
            written += height;
        }
        return output;
    }
}
