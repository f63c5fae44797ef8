namespace Twiddle.Verification;

/// <summary>
/// Chooses how to compare two formulas:
/// in finite fields wherever their entries allow it, and otherwise in floating point.
/// </summary>
internal static class Verifier
{
    public const string DifferInField =
        "Decided exactly: the two differ in a prime field, where equal formulas cannot.";

    private const int LongestVector = 1 << 25;
    private const double MostWork = 4e9;

    /// <summary>A wrong "equal" is less likely than 2 to the minus this.</summary>
    private const int Certainty = 50;

    /// <summary>A field of machine words is used if each trial in it gives this many bits of that certainty.</summary>
    private const int LeastCertaintyPerTrial = 10;

    /// <summary>A relative difference below this looks like that of a rounded decimal.</summary>
    private const double TinyDifference = 1e-9;

    /// <summary>How many times slower than machine words the integers of a larger field are.</summary>
    private const int LargeFieldCost = 100;

    public static bool AreEquivalent(Formula actual, Formula expected) =>
        Decide(actual, expected, explains: false).IsEquivalent;

    /// <summary>The same decision, with where and how the two differ.</summary>
    public static Verdict Verify(Formula actual, Formula expected) => Decide(actual, expected, explains: true);

    public static Verdict Decide(Formula actual, Formula expected, bool explains)
    {
        if (actual.Rows != expected.Rows || actual.Columns != expected.Columns)
        {
            static string SizeOf(Formula formula) =>
                FormattableString.Invariant($"{formula.Rows} by {formula.Columns}");
            string method = $"Decided by size: the matrix is {SizeOf(actual)}, but should be {SizeOf(expected)}.";
            return Verdict.Different(isExact: true, method);
        }
        if (actual.Equals(expected))
            return Verdict.Same(isExact: true, "Decided exactly: the two are written alike.");

        var survey = new Survey(LongestVector, MostWork, actual, expected);
        bool fitsWord = survey.CertaintyPerTrial(WordField.Bits) >= LeastCertaintyPerTrial;
        int bits = fitsWord ? WordField.Bits : (int)survey.Order.GetBitLength() + 2 * WordField.Bits;
        if (!survey.HasField || (!fitsWord && survey.Work * LargeFieldCost > MostWork))
            return NumericalComparison.Decide(actual, expected, survey.Work, explains);

        int trials = (int)Math.Ceiling(Certainty / survey.CertaintyPerTrial(bits));
        for (int trial = 0; trial < trials; trial++)
        {
            var field = PrimeField.AtRandom(survey.Order, survey.Primes, bits);
            var refutation = fitsWord
                ? Refute(new WordField(field), actual, expected, explains)
                : Refute(new LargeField(field), actual, expected, explains);
            if (refutation is not null)
                return refutation;
        }
        return Verdict.Same(isExact: true, DescribeTrials(trials, bits));
    }

    /// <summary>A hint, where an entry looks like a rounded decimal.</summary>
    public static string? DiagnoseDecimals(EntryDifference entry) =>
        (entry.Actual - entry.Expected).Magnitude <= TinyDifference * entry.Expected.Magnitude
            ? "The difference is tiny, but decimals are read exactly: "
                + "write an irrational entry with w(N,k), sqrt(n), cos or sin, and a third as 1/3."
            : null;

    private static string DescribeTrials(int trials, int bits)
    {
        string fields = trials == 1 ? "a random prime field" : $"each of {trials} random prime fields";
        return $"Decided exactly: both give the same on a random vector in {fields} of {bits} bits. "
            + "Unequal formulas pass with a chance below 1e-15.";
    }

    private static Verdict? Refute<T>(FieldEvaluator<T> field, Formula actual, Formula expected, bool explains)
        where T : IEquatable<T>, IComparable<T>
    {
        var refutation = actual.IsComplexLinear && expected.IsComplexLinear
            ? new ExactComparison<T>(field, actual, expected).Refute(explains)
            : new RealComparison<T>(field, actual, expected).Refute(explains);

        // A prime that divides a divisor is among the bad ones that the survey allows for.
        return field.HasDividedByZero ? null : refutation;
    }
}
