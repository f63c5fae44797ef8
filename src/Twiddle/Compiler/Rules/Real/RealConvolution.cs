namespace Twiddle.Rules.Real;

/// <summary>The real DFTs on each side of the filter, where Rader's algorithm convolves real data.</summary>
/// <param name="Wave">The transform's entries.</param>
/// <param name="Prime">Its period.</param>
/// <param name="Length">The length of the DFTs: that of the data, or at least twice that.</param>
/// <param name="Prunes">Whether their outer passes leave out the half of a padded length that is not needed.</param>
internal sealed record RealConvolution(Wave Wave, int Prime, int Length, bool Prunes)
{
    /// <summary>
    /// Below this the complex DFT of a prime is mostly a kernel, which is quick and much more accurate.
    /// </summary>
    private const int SmallestProposed = 37;

    public int Root { get; } = Integers.PrimitiveRoot(Prime);

    /// <summary>The outputs come in the order of this root's powers.</summary>
    public int InverseRoot => Integers.Inverse(Root, Prime);

    public RealRaderSpectrum Filter => new(Wave, Prime, Root, Length);

    /// <summary>From the bins to a vector that starts with the results.</summary>
    public Formula Back => I(Used, Length) * new InverseRealDft(Length);

    private int Inputs => RealRaderSpectrum.InputsOf(Wave, Prime);

    private int Used => Prunes && Length > Inputs ? Length / 2 : Length;

    /// <summary>
    /// Every way, with a padded length up to the first power of two. None unless the period is an odd prime.
    /// </summary>
    public static IEnumerable<RealConvolution> All(Wave wave, int period)
    {
        if (period < 3 || !Integers.IsPrime(period))
            return [];
        int inputs = RealRaderSpectrum.InputsOf(wave, period);
        long power = System.Numerics.BitOperations.RoundUpToPowerOf2((uint)inputs);
        var padded = Integers.Smooth(inputs, Math.Min(power, int.MaxValue / 2), 2, 3, 5).Select(half => 2 * (int)half);
        int shortest = RealRaderSpectrum.IsCircular(wave) ? inputs : 2 * inputs;
        return from length in padded.Prepend(shortest).Distinct()
               where length > 1
               select new RealConvolution(wave, period, length, Prunes: true);
    }

    /// <summary>
    /// The few that are worth weighing. None if there is a kernel, which has two thirds of the error.
    /// </summary>
    public static IEnumerable<RealConvolution> Best(Wave wave, int period, PlanningContext context)
    {
        if (period < SmallestProposed || context.Kernels.Has(new RealDft(period)))
            return [];
        if (!Integers.IsPrime(period))
            return [];
        int inputs = RealRaderSpectrum.InputsOf(wave, period);
        var lengths = Ladder.From(2L * inputs, context.Cost);
        if (RealRaderSpectrum.IsCircular(wave) && context.Kernels.Covers(inputs))
            lengths.Insert(0, inputs);
        return from length in lengths.Take(context.RadixBreadth)
               select new RealConvolution(wave, period, length, Prunes: !context.Kernels.IsShipped);
    }

    /// <summary>
    /// From the data to the bins. Reals that are looked up one by one would hold up the DFT's first pass.
    /// </summary>
    /// <param name="order">What puts the data in Rader's order.</param>
    public Formula There(Formula order) =>
        new RealDft(Length) * I(Length, Used) * OwnPass(I(Used, Inputs) * new RealPart(Inputs) * order);

    /// <summary>
    /// The convolution with the sample 0 beside it, which adds to every result, as they all add to the first.
    /// </summary>
    /// <param name="order">What puts the other samples in Rader's order.</param>
    public Formula WithFirstSample(Formula order) =>
        Sum(new RealPart(1), Back) * RaderProduct.Of(Filter) * Sum(new RealPart(1), There(order));
}
