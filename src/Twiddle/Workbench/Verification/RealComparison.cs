using System.Numerics;

namespace Twiddle.Verification;

/// <summary>
/// One trial in one field, for formulas with real transforms. Such a formula is x ↦ A·x + B·conj(x). A field has no
/// conjugation, so each number is kept with its conjugate, and drawing the two independently tests both A and B.
/// </summary>
internal sealed class RealComparison<T>(FieldEvaluator<T> field, Formula actual, Formula expected)
    where T : IEquatable<T>
{
    private readonly PairEvaluator pairs = new(field);

    /// <summary>The verdict, where this field shows a difference; otherwise null.</summary>
    public Verdict? Refute(bool explains)
    {
        var input = RandomVector();
        var output = pairs.Apply(actual, input);
        int row = output.AsSpan().CommonPrefixLength(pairs.Apply(expected, input));
        if (row == output.Length)
            return null;
        if (!explains)
            return Verdict.Different(isExact: true, Verifier.DifferInField);

        int column = FirstDifferingColumn(row, input);
        bool differsOnReals = Differ(row, pairs.Filled(input.Length, 1), column, count: 1);
        var value = differsOnReals ? Complex.One : Complex.ImaginaryOne;
        var entry = NumericalComparison.EntryAt(actual, expected, row, column, value);
        string? diagnosis = differsOnReals ? Verifier.DiagnoseDecimals(entry) : RealLinear.ImaginaryFault;
        return Verdict.Different(isExact: true, Verifier.DifferInField, entry, diagnosis);
    }

    /// <summary>(z, z², …), with (u, u², …) as its conjugate.</summary>
    private Pair[] RandomVector()
    {
        var ratio = new Pair(field.RandomElement(), field.RandomElement());
        var powers = new Pair[actual.Columns];
        powers[0] = ratio;
        for (int i = 1; i < powers.Length; i++)
            powers[i] = pairs.Multiply(powers[i - 1], ratio);
        return powers;
    }

    /// <summary>By halving, for these formulas have no transpose.</summary>
    private int FirstDifferingColumn(int row, Pair[] input)
    {
        int first = 0;
        for (int count = input.Length; count > 1;)
        {
            int half = count / 2;
            bool isInFirstHalf = Differ(row, input, first, half);
            first += isInFirstHalf ? 0 : half;
            count = isInFirstHalf ? half : count - half;
        }
        return first;
    }

    /// <summary>Whether an output differs when all but some of the inputs are zero.</summary>
    private bool Differ(int row, Pair[] input, int first, int count)
    {
        var part = pairs.Filled(input.Length, 0);
        Array.Copy(input, first, part, first, count);
        return pairs.Apply(actual, part)[row] != pairs.Apply(expected, part)[row];
    }

    private readonly record struct Pair(T Value, T Conjugate);

    private sealed class PairEvaluator(FieldEvaluator<T> field) : RealLinearEvaluator<Pair>
    {
        private readonly Dictionary<Scalar, Pair> constants = [];

        public override Pair Constant(Scalar value) => constants.TryGetValue(value, out var known)
            ? known
            : constants[value] = new(field.Constant(value), field.Constant(value.Conjugate()));

        public override Pair Root(long order, long power) => new(field.Root(order, power), field.Root(order, -power));

        public override Pair Add(Pair a, Pair b) =>
            new(field.Add(a.Value, b.Value), field.Add(a.Conjugate, b.Conjugate));

        public override Pair Multiply(Pair a, Pair b) =>
            new(field.Multiply(a.Value, b.Value), field.Multiply(a.Conjugate, b.Conjugate));

        public override Pair Conjugate(Pair value) => new(value.Conjugate, value.Value);

        protected override Pair[] EntriesOf(OperandDiagonal operand, bool isConjugated)
        {
            var values = field.Drawn(operand, isConjugated);
            var conjugates = field.Drawn(operand, !isConjugated);
            return [.. values.Zip(conjugates, (value, conjugate) => new Pair(value, conjugate))];
        }
    }
}
