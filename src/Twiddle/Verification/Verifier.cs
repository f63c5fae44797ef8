namespace Twiddle.Verification;

/// <summary>Chooses how to compare two formulas: in finite fields wherever their entries allow it, and otherwise in floating point.</summary>
internal static class Verifier
{
    private const int LongestVector = 1 << 25;
    private const double MostWork = 4e9;

    /// <summary>A wrong "equal" is less likely than 2 to the minus this.</summary>
    private const int Certainty = 50;

    /// <summary>How many times slower than machine words the integers of a larger field are.</summary>
    private const int LargeFieldCost = 100;

    public static Verdict Decide(Formula actual, Formula expected, bool explains)
    {
        if (actual.Rows != expected.Rows || actual.Columns != expected.Columns)
        {
            return new(false, true, FormattableString.Invariant(
                $"Decided by size: the matrix is {actual.Rows} by {actual.Columns}, but should be {expected.Rows} by {expected.Columns}."));
        }
        if (actual.Equals(expected))
            return new(true, true, "Decided exactly: the two are written alike.");

        var survey = new Survey(LongestVector, MostWork, actual, expected);
        if (!actual.IsComplexLinear || !expected.IsComplexLinear)
            return NumericalComparison.Decide(actual, expected, "real transforms have no complex matrix", explains);
        int bits = survey.CertaintyPerTrial(WordField.Bits) >= 10 ? WordField.Bits : (int)survey.Order.GetBitLength() + 2 * WordField.Bits;
        if (!survey.HasField || (bits > WordField.Bits && survey.Work * LargeFieldCost > MostWork))
            return NumericalComparison.Decide(actual, expected, "no finite field of a practical size has all of these roots", explains);

        int trials = (int)Math.Ceiling(Certainty / survey.CertaintyPerTrial(bits));
        for (int trial = 0; trial < trials; trial++)
        {
            var field = PrimeField.AtRandom(survey.Order, survey.Primes, bits);
            var refutation = bits == WordField.Bits
                ? new ExactComparison<ulong>(new WordField(field), actual, expected).Refute(explains)
                : new ExactComparison<System.Numerics.BigInteger>(new LargeField(field), actual, expected).Refute(explains);
            if (refutation is not null)
                return refutation;
        }
        string fields = trials == 1 ? "a random prime field" : FormattableString.Invariant($"each of {trials} random prime fields");
        return new(true, true, FormattableString.Invariant(
            $"Decided exactly: both give the same on a random vector in {fields} of {bits} bits. Unequal formulas pass with a chance below 1e-15."));
    }
}
