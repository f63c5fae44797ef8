namespace Twiddle.Study;

/// <summary>Reads a user's choice of radices.</summary>
internal static class RadixChoice
{
    /// <summary>
    /// All the radices as given; or one radix as often as it divides, and then the prime factors of the rest.
    /// </summary>
    public static int[] Of(int length, IReadOnlyList<int>? chosen)
    {
        if (chosen is null or [])
            return [.. Integers.PrimeFactors(length)];
        if (chosen.Min() < 2)
            throw new ArgumentException($"A radix must be at least 2, not {chosen.Min()}.");
        if (chosen.Count > 1)
        {
            return Integers.ProductOf(chosen) == length
                ? [.. chosen]
                : throw new ArgumentException($"The radices {string.Join(", ", chosen)} do not multiply to {length}.");
        }
        int radix = chosen[0];
        if (length % radix != 0)
            throw new ArgumentException($"The radix {radix} does not divide {length}.");
        var radices = new List<int>();
        for (; length % radix == 0; length /= radix)
            radices.Add(radix);
        return [.. radices, .. Integers.PrimeFactors(length)];
    }
}
