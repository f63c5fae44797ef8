using System.Numerics;
using System.Runtime.CompilerServices;
using Twiddle.Jobs;
using Twiddle.Planning;
using Twiddle.Rules;

namespace Twiddle.Signals;

/// <summary>
/// Real segments go two at a time. If Z is the spectrum of a + ib, then |A(k)|² + |B(k)|² is the mean of |Z(k)|² and
/// |Z(-k)|². So |Z|² is added up in any order, and nothing is untangled or put in order until the end.
/// </summary>
internal sealed unsafe class PairOrder<T> : IKept
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>
    /// Longer segments tend to be few, and then their rows of twice the width cost more than pairs save.
    /// </summary>
    private const int LongestPaired = 1 << 16;

    /// <summary>A multiple of this many points fills the vectors of every pass.</summary>
    private const int FewestPaired = 64;

    /// <summary>The column of each bin.</summary>
    private readonly int[] places;

    private PairOrder(int points, JobSearch search)
    {
        var planner = search.On(Target.Of<T>(), isOneOff: false);
        var whole = Search.Find(planner.RequestFor(OrderFreeKind.InLines, [points]));
        Passes = OrderFreeRule.WithoutOrder(whole);
        Complex[] columns = [.. Enumerable.Range(0, points).Select(column => (Complex)column)];
        places = Array.ConvertAll(OrderFreeRule.OrderOf(whole).Evaluate(columns), column => (int)column.Real);
    }

    /// <summary>The passes that the planner chose.</summary>
    public Formula Passes { get; }

    public long Bytes => (long)places.Length * sizeof(int);

    public static PairOrder<T>? IfItSuits(Segmentation cut)
    {
        bool suits = !cut.IsComplex && cut.FftLength <= LongestPaired && cut.FftLength % FewestPaired == 0
            && Segmentation.LooksChosen(cut.FftLength) && HostMachine.CanCompile;
        return suits
            ? Cache.Get(new Key(cut.FftLength, cut.Search), static key => new PairOrder<T>(key.Points, key.Search))
            : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double PowerAt(int bin, double* powers) =>
        powers[places[bin]] / 2 + powers[places[bin == 0 ? 0 : places.Length - bin]] / 2;

    private readonly record struct Key(int Points, JobSearch Search);
}
