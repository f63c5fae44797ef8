using Twiddle.Jobs;
using Twiddle.Planning;
using Twiddle.Rules;

namespace Twiddle.Convolutions;

/// <summary>The quick cost of what will run on a block, for choices that are made in every call of a job.</summary>
internal static class BlockPrices<T>
{
    private static readonly Target Target = Target.Of<T>();

    public static QuickCost Cost { get; } = new(Target, KernelSet.Compiled);

    /// <summary>The cost of the algorithm that the rules propose for a <see cref="PaddedBlock"/>.</summary>
    public static double OfPadded(int samples, bool isComplex) =>
        Cache.Get(new Key(samples, isComplex), static key => new Price(Cheapest(new(key.Samples, key.IsComplex))))
            .Value;

    private static double Cheapest(PaddedBlock block)
    {
        var convolution = block.Kind.Of(block.Points);
        var site = block.Kind.Place(Search.SiteOf(convolution, Target), convolution, Target);
        var planner = Planners.ForPrices(Target);
        return planner.Proposals(convolution, site).Min(proposal => planner.Context.Cost.Of(proposal.Formula, site));
    }

    private readonly record struct Key(int Samples, bool IsComplex);

    private sealed record Price(double Value) : IKept
    {
        public long Bytes => 0;
    }
}
