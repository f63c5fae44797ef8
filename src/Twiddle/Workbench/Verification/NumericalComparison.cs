using System.Numerics;

namespace Twiddle.Verification;

/// <summary>
/// Compares formulas in floating point, where that cannot be done exactly.
/// An output is judged by the size of the terms that went into it, so a large entry hides no fault in another row;
/// and where it is affordable each input goes alone, so none in its own row.
/// </summary>
internal static class NumericalComparison
{
    /// <summary>
    /// A difference passes as rounding if it is below this share of the largest output, and of its own terms' summed
    /// size.
    /// </summary>
    private const double Tolerance = 1e-10;

    /// <summary>The most operations that are spent on applying the formulas to one input at a time.</summary>
    private const double MostWorkByColumns = 2e7;

    public static Verdict Decide(Formula actual, Formula expected, double work, bool explains)
    {
        bool isByColumns = work * actual.Columns <= MostWorkByColumns;
        string inputs = isByColumns ? "entry by entry" : "on a random vector";
        string method = $"Decided numerically, {inputs} to a relative 1e-10, "
            + "because no finite field of a practical size has all of these roots.";
        var evaluator = new SizedEvaluator();
        var random = new Random(1);
        var input = new Sized[actual.Columns];
        for (int i = 0; i < input.Length; i++)
        {
            double size = 0.5 + random.NextDouble();
            input[i] = Sized.Of(Complex.FromPolarCoordinates(size, Math.Tau * random.NextDouble()));
        }

        int count = isByColumns ? 1 : input.Length;
        for (int first = 0; first < input.Length; first += count)
        {
            var part = Only(input, first, count);
            int row = FirstDifferingRow(evaluator.Apply(actual, part), evaluator.Apply(expected, part));
            if (row >= 0)
            {
                return explains
                    ? Explain(actual, expected, part, row, method)
                    : Verdict.Different(isExact: false, method);
            }
        }
        return Verdict.Same(isExact: false, method);
    }

    /// <summary>One output of both formulas, where one input has a value and the others are zero.</summary>
    public static EntryDifference EntryAt(Formula actual, Formula expected, int row, int column, Complex value)
    {
        var unit = new Sized[actual.Columns];
        unit[column] = Sized.Of(value);
        var evaluator = new SizedEvaluator();
        return new(row, column, evaluator.Apply(actual, unit)[row].Value, evaluator.Apply(expected, unit)[row].Value);
    }

    private static Sized[] Only(Sized[] input, int first, int count)
    {
        var part = new Sized[input.Length];
        Array.Copy(input, first, part, first, count);
        return part;
    }

    private static int FirstDifferingRow(Sized[] output, Sized[] wanted)
    {
        double largest = output.Concat(wanted).Max(entry => entry.Value.Magnitude);
        if (!double.IsFinite(largest))
            throw new ArgumentException("The formula cannot be verified: its values are too large for a double.");
        for (int row = 0; row < output.Length; row++)
        {
            double terms = output[row].Size + wanted[row].Size;
            if ((output[row].Value - wanted[row].Value).Magnitude > Tolerance * Math.Min(largest, terms))
                return row;
        }
        return -1;
    }

    /// <summary>
    /// The difference in a row is a sum over the inputs: keep the half of them that adds more to it, until one is left.
    /// </summary>
    private static Verdict Explain(Formula actual, Formula expected, Sized[] input, int row, string method)
    {
        var evaluator = new SizedEvaluator();
        Complex DifferenceFrom(Sized[] part) =>
            evaluator.Apply(actual, part)[row].Value - evaluator.Apply(expected, part)[row].Value;

        int first = 0;
        int count = input.Length;
        var difference = DifferenceFrom(input);
        while (count > 1)
        {
            int half = count / 2;
            var ofFirstHalf = DifferenceFrom(Only(input, first, half));
            var ofSecondHalf = difference - ofFirstHalf;
            bool isInFirstHalf = ofFirstHalf.Magnitude >= ofSecondHalf.Magnitude;
            first += isInFirstHalf ? 0 : half;
            count = isInFirstHalf ? half : count - half;
            difference = isInFirstHalf ? ofFirstHalf : ofSecondHalf;
        }
        var entry = EntryAt(actual, expected, row, first, Complex.One);
        if ((entry.Actual - entry.Expected).Magnitude * input[first].Size >= difference.Magnitude / 2)
            return Verdict.Different(isExact: false, method, entry);
        var imaginaryEntry = EntryAt(actual, expected, row, first, Complex.ImaginaryOne);
        return Verdict.Different(isExact: false, method, imaginaryEntry, RealLinear.ImaginaryFault);
    }

    /// <summary>A number, and the summed size of the terms that went into it, which bounds its rounding.</summary>
    private readonly record struct Sized(Complex Value, double Size)
    {
        public static Sized Of(Complex value) => new(value, value.Magnitude);
    }

    private sealed class SizedEvaluator : RealLinearEvaluator<Sized>
    {
        public override Sized Constant(Scalar value) => Sized.Of(value.Value);

        public override Sized Root(long order, long power) => new(Octant.Root(order, power), 1);

        public override Sized Add(Sized a, Sized b) => new(a.Value + b.Value, a.Size + b.Size);

        public override Sized Multiply(Sized a, Sized b) => new(a.Value * b.Value, a.Size * b.Size);

        public override Sized Conjugate(Sized value) => value with { Value = Complex.Conjugate(value.Value) };

        protected override Sized[] EntriesOf(OperandDiagonal operand, bool isConjugated)
        {
            var random = new Random(2 + operand.Number);
            int sign = isConjugated ? -1 : 1;
            double imaginaryScale = operand.IsReal ? 0 : sign;
            double Part() => 0.5 + random.NextDouble();
            Sized Draw(int index) => Sized.Of(new(Part(), imaginaryScale * Part()));
            return [.. Enumerable.Range(0, operand.Rows).Select(Draw)];
        }
    }
}
