namespace Twiddle.Rules;

/// <summary>
/// The algorithms that users ask for by name. Transforms that one leaves in its formula are the planner's to expand.
/// </summary>
internal static class NamedAlgorithms
{
    public const string Automatic = "auto";

    /// <summary>A pass of a larger radix is no longer one kernel, but some other algorithm.</summary>
    private const int LargestRadix = 64;

    /// <summary>Split radix has no loops to speak of, so its stages multiply with its length.</summary>
    private const int LongestSplitRadix = 1 << 20;

    /// <summary>
    /// The padded length of Bluestein's algorithm, twice this, is the largest power of 2 that is a size.
    /// </summary>
    private const int LongestBluestein = 1 << 29;

    private static readonly NamedAlgorithm[] All =
    [
        MixedRadix(new CooleyTukey()),
        MixedRadix(new GentlemanSande()),
        MixedRadix(new Pease()),
        MixedRadix(new KornLambiotte()),
        MixedRadix(new Stockham()),
        MixedRadix(new StockhamVariant()),
        FirstOf(new FourStep(), "any length that is not prime"),
        FirstOf(new SixStep(), "any length that is not prime"),
        new(
            new SplitRadix(),
            $"powers of 2 up to {LongestSplitRadix}",
            n => int.IsPow2(n) && n <= LongestSplitRadix ? SplitRadix.Of(n) : null)
        {
            Inner = n => n > 2 ? new SplitRadix() : null,
            IsComplete = true,
        },
        new(
            new GoodThomas(),
            "lengths with two or more different prime factors, such as 6, 15 or 1008",
            GoodThomas.InPrimePowers)
        {
            Inner = n => n <= LargestRadix && SplitNesting.CanDo(n) ? new SplitNesting() : null,
        },
        FirstOf(
            new InPlacePrimeFactor(),
            $"products of two or more coprime prime powers, each up to {InPlacePrimeFactor.LargestModule}, "
                + "such as 15 or 5040"),
        FirstOf(new Rader(), "prime lengths"),
        new(
            new Bluestein(),
            $"any length up to {LongestBluestein}",
            n => n <= LongestBluestein ? Bluestein.Of(n, Bluestein.PaddedSizes(n).Last()) : null),
        Complete(
            new SplitNesting(),
            $"prime lengths below {NestedConvolution.LongestLength}; good-thomas and winograd combine them"),
        Complete(
            new Winograd(),
            $"products of coprime prime powers, each up to {NestedConvolution.LongestLength}, "
                + $"that need at most {Winograd.MostMultiplications} constants, such as 15, 1008 or 5040"),
    ];

    public static IReadOnlyList<string> Names { get; } = [Automatic, .. All.Select(algorithm => algorithm.Rule.Name)];

    /// <exception cref="ArgumentException">There is no such algorithm, or it cannot do this length.</exception>
    public static Formula Derive(string name, int size)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(size);
        return name == Automatic ? F(size) : Find(name).Derive(size).Formula;
    }

    public static NamedAlgorithm Find(string name) =>
        Array.Find(All, algorithm => algorithm.Rule.Name == name)
        ?? throw new ArgumentException(
            $"There is no algorithm '{name}'. The algorithms are {string.Join(", ", Names)}.");

    private static NamedAlgorithm FirstOf(Rule rule, string lengths) =>
        new(rule, lengths, n => rule.Rewrite(F(n)).FirstOrDefault());

    /// <summary>A rule whose first formula leaves no transform but F(2).</summary>
    private static NamedAlgorithm Complete(Rule rule, string lengths) =>
        FirstOf(rule, lengths) with { IsComplete = true };

    private static NamedAlgorithm MixedRadix(MultifactorRule rule) => new(
        rule,
        $"any length that is not a prime above {LargestRadix}; rader and bluestein can do those",
        n => n > LargestRadix && Integers.IsPrime(n) ? null : rule.Of([.. Integers.PrimeFactors(n)]));
}
