using Twiddle.Prebuilt;
using Twiddle.Rules;
using Twiddle.Rules.Fitting;
using Twiddle.Rules.Real;

namespace Twiddle.Planning;

/// <summary>
/// Breaks transforms down to the kernels that ship with the library. It compares ways by counting operations, without lowering any,
/// for its plans must be ready in a moment.
/// </summary>
internal sealed class PrebuiltPlanner(Target target) : Planner(target)
{
    /// <summary>What a pass costs whatever its radix, in operations for each point.</summary>
    private const double PassWork = 4;

    /// <summary>From this many columns on, a transform runs on all of them at once.</summary>
    private const int FewestColumns = 4;

    // A bit for each radix that has a kernel.
    private static readonly int PlainRadices = ShippedRadices(isTwiddled: false), TwiddledRadices = ShippedRadices(isTwiddled: true);

    // By length, negated for those without radix 16.
    private readonly Dictionary<int, Factorization?> factorizations = [];

    /// <summary>The numbers of interleaved signals that a shipped kernel can untangle.</summary>
    public static int[] RealRadices => [2, 4, 8, 3, 5, 7];

    private int Lanes => Math.Max(1, Target.Lanes / 2);

    protected override Formula Choose(Transform transform, Site site) => transform switch
    {
        Dft => Complex(transform.Size, site),
        RealDft or InverseRealDft => Real(transform, site),
        _ => Fit(CosineRules.Of(transform).First(), site),
    };

    private static bool IsKernel(int size) => size <= ShippedKernel.MostPorts && (PlainRadices >> size & 1) != 0;

    private static int ShippedRadices(bool isTwiddled)
    {
        int radices = 0;
        for (int radix = 1; radix <= ShippedKernel.MostPorts; radix++)
            radices |= ShippedKernel.Find(F(radix), isTwiddled) is null ? 0 : 1 << radix;
        return radices;
    }

    /// <summary>
    /// Rader's formula, with the two sums that his first bin needs, x + s and x - s/n, each taken from an F(2).
    /// The matrix in <see cref="Rader"/> would be a new kernel for each prime.
    /// </summary>
    private static Formula ByRader(int prime)
    {
        var (n, root) = (prime - 1, Integers.PrimitiveRoot(prime));
        var (order, transform) = (new RaderPermutation(prime, root), Sum(I(1), F(n)));
        var firstBin = Tensor(I(2), I(1, 2) * F(2)) * new DiagonalLiteral(1, 1, 1, Scalar.Ratio(-1, n)) * new Gather(prime, 0, new(2, 0), new(2, 1));
        var others = new Gather(n, 1, new Dimension(n - 1, 1)) * new RaderSpectrum(prime, root) * new Gather(prime, 1, new Dimension(n, 1));
        return order.Inverse * transform * OwnPass(Stack(firstBin, others)) * transform * order;
    }

    private Formula Complex(int n, Site site)
    {
        if (IsKernel(n))
            return F(n);
        if (Factorize(n) is { } smooth)
            return site.Inner >= FewestColumns ? new Stockham().Of(smooth.Radices) : RowPasses.SelfSorting(1, smooth.Radices);
        return WithLargePrime(n, site);
    }

    private Formula WithLargePrime(int n, Site site)
    {
        int prime = Integers.LargestPrimeFactor(n), m = PaddedSize(n);
        if (RaderWork(n) >= BluesteinWork(n, m))
            return Fit(OwnPass(new Chirp(n) * I(n, m)) * OwnPass(Conj(F(m)) * new ChirpSpectrum(n, m) * F(m)) * OwnPass(I(m, n) * new Chirp(n)), site);
        if (prime == n)
            return Fit(ByRader(n), site);
        int[] radices = WithLargePrimes(n);
        return Fit((long)n / prime * site.Inner >= 2 * FewestColumns ? new Stockham().Of(radices) : RowPasses.SelfSorting(1, radices), site);
    }

    private Formula Real(Transform transform, Site site)
    {
        var (n, best, lowest) = (transform.Size, 0, double.MaxValue);
        foreach (int r in RealRadices)
        {
            // The untangling of fewer than two bins has constants in place of tables.
            double work = n % r != 0 || r % 2 != n % 2 || n / r < 4 ? double.MaxValue : WorkOf(n / r) * ((r + 1) / 2 * 2.0 / r) + Radices.Work(r, Target);
            if (work < lowest)
                (best, lowest) = (r, work);
        }

        // In a pass of its own, the step between real and complex is a plain move.
        if (best == 0)
            return n <= 16 ? transform : Fit(RealByComplex.Of(transform).Map(part => part is RealPart { Rows: > 1 } ? OwnPass(part) : part), site);
        if (Factorize(n / best) is not { } smooth)
            return Fit(RealByPairs.Of(transform, best), site);

        // The transpose of the forward passes would have its twiddles on the outputs, where no kernel has them.
        int h = (best + 1) / 2;
        return transform is RealDft ? RealByPairs.Of(transform, best, RowPasses.SelfSorting(h, smooth.Radices))
            : h >= Lanes ? RealByPairs.Of(transform, best, Compose([.. Passes(new Stockham().Of(smooth.Radices)).Select(pass => Tensor(pass, I(h))), L(n / best * h, n / best)]))
            : Fit(RealByPairs.Of(transform, best), site);
    }

    private static Formula[] Passes(Formula formula) => formula is Product ? formula.Operands : [formula];

    private double WorkOf(int n) => Factorize(n)?.Work ?? Math.Min(RaderWork(n), BluesteinWork(n, PaddedSize(n)));

    private int[] WithLargePrimes(int n) => Factorize(n)?.Radices ?? [.. WithLargePrimes(n / Integers.LargestPrimeFactor(n)), Integers.LargestPrimeFactor(n)];

    /// <summary>With each large prime by Rader's algorithm; infinite if one of their convolutions would need another.</summary>
    private double RaderWork(int n) => Factorize(n)?.Work ?? (Integers.LargestPrimeFactor(n) is var prime && Factorize(prime - 1) is { } inside
        ? 2 * inside.Work + 4 * PassWork + RaderWork(n / prime)
        : double.PositiveInfinity);

    private double BluesteinWork(int n, int m) => (2 * Factorize(m)!.Work + 2 * PassWork) * m / n;

    private int PaddedSize(int n)
    {
        var (best, lowest) = (0, double.MaxValue);
        foreach (int m in Bluestein.PaddedSizes(n))
        {
            if (m * Factorize(m)!.Work < lowest)
                (best, lowest) = (m, m * Factorize(m)!.Work);
        }
        return best > 0 ? best : throw new ArgumentException($"The length {n} has a large prime factor, and is too long to be padded.");
    }

    /// <summary>The cheapest passes, from the last to the first; null if a prime factor has no kernel.</summary>
    /// <remarks>Every pass reads at the stride n/radix. Where that crowds one cache set with 16 vectors, radix 8 serves in place of 16.</remarks>
    private Factorization? Factorize(int n) =>
        Factorize(n, isCrowded: n % 16 == 0 && Caches.Crowding(16, 2L * Target.ScalarBytes * (n / 16), Target.Machine.InnerCacheBytes, Target) > 0.25);

    private Factorization? Factorize(int n, bool isCrowded)
    {
        if (n == 1)
            return new([], 0);
        if (factorizations.TryGetValue(isCrowded ? -n : n, out var best))
            return best;
        for (int radix = 2; radix <= Math.Min(n, ShippedKernel.MostPorts); radix++)
        {
            if (n % radix != 0 || (isCrowded && radix == 16) || !IsKernel(radix) || Factorize(n / radix, isCrowded) is not { } earlier)
                continue;

            // A pass runs along the bins that the earlier ones have made. What is left of whole vectors is slow, and so are twiddles with no kernel.
            int run = n / radix;
            double fullness = run == 1 ? 1 : (double)run / Lanes / (run / Lanes + int.PopCount(run % Lanes));
            double work = earlier.Work + (PassWork + Radices.Work(radix, Target)) / fullness
                + (run == 1 ? 0 : 100.0 / n + ((TwiddledRadices >> radix & 1) == 0 ? 2 * PassWork : 0));
            if (best is null || work < best.Work)
                best = new([radix, .. earlier.Radices], work);
        }
        return factorizations[isCrowded ? -n : n] = best;
    }

    private sealed record Factorization(int[] Radices, double Work);
}
