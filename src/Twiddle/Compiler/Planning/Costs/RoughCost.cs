using Twiddle.Prebuilt;
using Twiddle.Rules;

namespace Twiddle.Planning;

/// <summary>
/// The cost model's <see cref="Prices"/> on counts that need no lowering, for choices that are made in every call of a
/// job: its method and the length of its blocks. Times are in nanoseconds. A footprint is the bytes that the work
/// cycles through.
/// </summary>
internal sealed class RoughCost
{
    // These four are in arithmetic operations, since a fitted price of a load says only what it adds to a busy kernel.
    // They come from timing overlap-save and direct sums on 600,000 samples, with blocks of 128 to 131,072.

    /// <summary>
    /// What a transform takes for each of its operations, with the loads, stores and shuffles round them.
    /// </summary>
    private const double OperationWithMoves = 1.75;

    /// <summary>The start of a pass or a loop, and the wait for its first results.</summary>
    private const double OperationsToStart = 40;

    /// <summary>A load in a loop that does little else.</summary>
    private const double AlignedLoad = 0.6, UnalignedLoad = 2;

    /// <summary>About how many operations for each point a pass takes in the radices that the planner picks.</summary>
    private const double WorkPerPass = 8;

    /// <summary>Past this many lengths, what is known of them is forgotten.</summary>
    private const int MostKnown = 1024;

    private static RoughCost? forSingle, forDouble;

    private readonly Target target;
    private readonly Prices prices;

    // Never changed once it is here, so readers need no lock.
    private volatile Dictionary<int, double> workPerPoint = [];

    private RoughCost(Target target)
    {
        this.target = target;
        prices = Prices.For(target.Machine);
    }

    /// <summary>Starting a pass, a loop or a copy.</summary>
    public double Start => OperationsToStart * Operation;

    private double Operation => prices[Quantity.InterleavedArithmetic] + prices[Quantity.FullWidthArithmetic];

    public static RoughCost For<T>() =>
        typeof(T) == typeof(float) ? forSingle ??= new(Target.Of<T>()) : forDouble ??= new(Target.Of<T>());

    /// <summary>
    /// The DFTs of one length along an axis of an array of some scalars. Real ones cost what complex ones of the same
    /// scalars do.
    /// </summary>
    public double Transforms(int length, double scalars, double footprint)
    {
        if (length == 1)
            return 0;
        double work = WorkPerPoint(length);
        double passes = Math.Max(1, work / WorkPerPass);
        double arithmetic = scalars / target.Lanes * work * OperationWithMoves * Operation;
        return arithmetic + passes * (Start + Misses(scalars, footprint));
    }

    /// <summary>Multiplications of scalars that are added to sums in registers.</summary>
    /// <param name="count">How many there are.</param>
    /// <param name="loaded">The scalars that are loaded for them.</param>
    /// <param name="footprint">The bytes among which those lie.</param>
    /// <param name="isAligned">Whether the vectors start on their own boundaries.</param>
    public double MultiplyAdds(double count, double loaded, double footprint, bool isAligned)
    {
        double operations = count + loaded * (isAligned ? AlignedLoad : UnalignedLoad);
        return operations * Operation / target.Lanes + Misses(loaded, footprint);
    }

    /// <summary>Copying scalars to or from the caller's memory, in some runs.</summary>
    public double Copy(double scalars, double runs) =>
        runs * Start + scalars / target.Lanes * 2 * UnalignedLoad * Operation;

    private double Misses(double scalars, double footprint)
    {
        var machine = target.Machine;
        double inner = Caches.Overflow(footprint, machine.InnerCacheBytes) * prices[Quantity.InnerLoadMiss];
        double outer = Caches.Overflow(footprint, machine.OuterCacheBytes)
            * (prices[Quantity.OuterLoadMiss] + prices[Quantity.OuterStoreMiss]);
        return scalars / target.ScalarsPerLine * (inner + outer);
    }

    private double WorkPerPoint(int length)
    {
        var known = workPerPoint;
        if (known.TryGetValue(length, out double work))
            return work;
        var radices = new Radices(target, ShippedKernelSet.Instance);
        work = ShippedKernelSet.Instance.Covers(length) ? radices.LeastWorkOf(length) : radices.WorkOf(length);
        workPerPoint = new(known.Count < MostKnown ? known : []) { [length] = work };
        return work;
    }
}
