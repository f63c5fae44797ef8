namespace Twiddle.Rules;

/// <summary>
/// The quick estimate of time, in vector operations. It lowers nothing and takes microseconds, so it can price what is
/// not yet broken down. Rules order their free choices by it, the quick judge picks by it, the thorough one shortlists
/// by it, and jobs choose their blocks by it.
/// </summary>
internal sealed class QuickCost(Target target, KernelSet kernels)
{
    /// <summary>Starting a pass, a loop or a copy, and waiting for its first results.</summary>
    public const double Start = 23;

    /// <summary>An operation in a loop that does little else. One in a kernel brings its moves and shuffles.</summary>
    private const double PlainOperation = 0.57;

    /// <summary>A load in such a loop.</summary>
    private const double AlignedLoad = 0.35, UnalignedLoad = 1.15;

    // The next five were fitted so that the thorough estimate's favourite ranks high, on Zen 3's and Zen 5's prices.

    /// <summary>What a vector costs that the first cache does not hold, and what more for each later one.</summary>
    private const double InnerMiss = 1, OuterMiss = 0.5, LastMiss = 1.5;

    /// <summary>
    /// A pass with more vectors in one set of the first cache than it has ways takes three times as long.
    /// </summary>
    public const double CrowdedPass = 20;

    /// <summary>A piece that is fetched past the second cache waits for it, as no arithmetic runs meanwhile.</summary>
    private const double Fetching = 8;

    /// <summary>So does the start of each of its rows.</summary>
    private const double FarRow = 120;

    /// <summary>A later pass that moves its data goes through a second array.</summary>
    private const double SecondArray = 5;

    /// <summary>
    /// With the parts apart, no multiplication needs a shuffle. That counts for less as the data outgrows the second
    /// cache some times over.
    /// </summary>
    private const double SplitShare = 0.65, FarSplitShare = 0.9, CachesForFarSplit = 4;

    private const int UsualLastCacheBytes = 16 << 20;

    /// <summary>A pass that no shipped kernel does in one go counts as this many more.</summary>
    private const int PassesOfDetour = 2;

    /// <summary>
    /// The doublings of a length that a pass takes on average, and the trips through memory of a long DFT.
    /// </summary>
    private const double DoublingsPerPass = 3.4, TripsOfLongDft = 2;

    /// <summary>How much longer than twice its length a padded convolution is on average.</summary>
    private const double UsualPadding = 2.2;

    private readonly double vectorPoints = Math.Max(1, target.Lanes / 2), pointBytes = 2 * target.ScalarBytes;

    /// <summary>A formula at a site. Its transforms need not be broken down.</summary>
    public double Of(Formula formula, Site site)
    {
        double points = (double)site.Outer * site.Inner * Math.Max(formula.Rows, formula.Columns);
        var loops = new Loops(site.Outer, site.Inner, site.Pitch, BytesInHand: 2 * points * pointBytes);
        bool zipsItsEnds = site.Runs != (1, 1) && formula is not (SplitTag or Product { Operands: [.., SplitTag] });
        return Of(formula, loops) + (zipsItsEnds ? 2 * Move(formula, loops) : 0);
    }

    /// <summary>Some DFTs of one length, by whichever algorithm, on data that cycles through some bytes.</summary>
    public double OfDft(int size, double count = 1, double? bytesInHand = null) =>
        count * size / vectorPoints * PerPointOfDft(size, bytesInHand ?? 2 * size * pointBytes)
        + Start * PassesOf(size);

    /// <summary>Multiplications of scalars that are added to sums in registers.</summary>
    /// <param name="count">How many there are.</param>
    /// <param name="loaded">The scalars that are loaded for them.</param>
    /// <param name="bytesInHand">The bytes among which those lie.</param>
    /// <param name="isAligned">Whether the vectors start on their own boundaries.</param>
    public double OfMultiplyAdds(double count, double loaded, double bytesInHand, bool isAligned)
    {
        double load = (isAligned ? AlignedLoad : UnalignedLoad) + Misses(bytesInHand) / 2;
        return (count * PlainOperation + loaded * load) / target.Lanes;
    }

    /// <summary>Copying scalars to or from the caller's memory, in some runs.</summary>
    public double OfCopy(double scalars, double runs) => runs * Start + scalars / target.Lanes * 2 * UnalignedLoad;

    /// <summary>One vector of a pass, while the second cache holds its data.</summary>
    /// <param name="radix">The size of its kernel.</param>
    /// <param name="run">How many neighbours it takes into the lanes.</param>
    /// <param name="bytesInHand">The bytes that it cycles through.</param>
    /// <param name="transposes">Whether its outputs are neighbours where its inputs are not.</param>
    /// <param name="hasTwiddles">Whether it multiplies as it loads.</param>
    public double OfPass(int radix, long run, double bytesInHand, bool transposes, bool hasTwiddles)
    {
        double work = KernelWork.OfPass + KernelWork.Of(radix, target);
        work += InnerMiss * Caches.Overflow(bytesInHand, target.Machine.InnerCacheBytes);
        if (transposes)
            work += Math.Log2(vectorPoints / Integers.Gcd((long)vectorPoints, radix));
        if (hasTwiddles && (!kernels.HasTwiddled(radix) || (transposes && kernels.IsShipped)))
            work += PassesOfDetour * KernelWork.OfPass;
        return work * Integers.RoundUp(run, (long)vectorPoints) / run;
    }

    /// <summary>The share of a pass's vectors that find no way free in the first cache.</summary>
    public double Crowding(int radix, long pitch) =>
        Caches.Crowding(radix, pitch * (long)pointBytes, target.Machine.InnerCacheBytes, target);

    private static double PassesOf(int size) => size == 1 ? 0 : Math.Max(1, Math.Log2(size) / DoublingsPerPass);

    private static bool Computes(Formula formula) =>
        formula is Transform or RealStep || (formula is not Diagonal && Array.Exists(formula.Operands, Computes));

    private double Misses(double bytesInHand) =>
        InnerMiss * Caches.Overflow(bytesInHand, target.Machine.InnerCacheBytes) + FarMisses(bytesInHand);

    private double FarMisses(double bytesInHand) =>
        OuterMiss * Caches.Overflow(bytesInHand, target.Machine.OuterCacheBytes)
        + LastMiss * Caches.Overflow(bytesInHand, UsualLastCacheBytes);

    private double Crowded(int radix, long pitch) => Crowding(radix, pitch) > 0 ? CrowdedPass : 0;

    private double PerPointOfDft(int size, double bytesInHand)
    {
        double work = 0;
        int smooth = size;
        foreach (int prime in Integers.PrimeFactors(size))
        {
            if (kernels.HasRadix(prime))
                continue;
            smooth /= prime;
            work += PerPointOfLargePrime(prime);
        }
        double passes = PassesOf(smooth);
        double innerMisses = InnerMiss * Caches.Overflow(bytesInHand, target.Machine.InnerCacheBytes);
        double trips = Math.Min(Math.Max(1, passes), TripsOfLongDft);
        double moves = passes * (KernelWork.OfPass + innerMisses) + trips * FarMisses(bytesInHand);
        return work + KernelWork.Arithmetic(smooth) + moves;
    }

    /// <summary>
    /// Two DFTs and three moves: of one point less by Rader's algorithm, or else padded by Bluestein's.
    /// </summary>
    private double PerPointOfLargePrime(int prime)
    {
        double moves = 3 * KernelWork.OfPass;
        if (kernels.Covers(prime - 1))
            return 2 * PerPointOfDft(prime - 1, 2 * prime * pointBytes) + 2 * moves;
        int padded = 1 << Math.Min(int.Log2(prime) + 1, int.Log2(int.MaxValue));
        return UsualPadding * (2 * PerPointOfDft(padded, 2 * UsualPadding * prime * pointBytes) + moves);
    }

    private double Of(Formula formula, Loops loops)
    {
        switch (formula)
        {
            case Transform transform:
                return OfTransform(transform, loops);
            case Product:
                return OfProduct(formula, loops);
            case TensorProduct tensor:
                double sum = 0;
                foreach (var term in tensor.Terms())
                    sum += Of(term.Factor, loops.Within(term.Outer, term.Inner));
                return sum;
            case StripsTag strips when strips.Width < loops.Inner:
                double count = loops.Outer * loops.Inner / strips.Width;
                double runs = count * strips.Rows * Caches.Overflow(loops.BytesInHand, target.Machine.OuterCacheBytes);
                var inStrips = loops with { Outer = count, Inner = strips.Width };
                return FarRow * runs + InPieces(strips.Operand, inStrips, strips.Rows);
            case SlicesTag slices:
                return InPieces(slices.Operand, loops, slices.Rows / slices.Count);
            case SplitTag split:
                double far = Caches.Overflow(loops.BytesInHand, CachesForFarSplit * target.Machine.OuterCacheBytes);
                return double.Lerp(SplitShare, FarSplitShare, far) * Of(split.Operand, loops);
            case PassTag pass when !Computes(pass):
            case Permutation { Strided: null } or RaderProduct:
                return Move(formula, loops);
            case Untangle untangle:
                var (signals, length) = ((int)untangle.Arguments[0], untangle.Arguments[1]);
                double butterflies = KernelWork.Of(signals, target) + Crowded(signals / 2, length * loops.Pitch);
                return Move(formula, loops) + Vectors(formula, loops) * butterflies;
            case RealStep and not Pairs:
                return Move(formula, loops);
            case Diagonal:
                return 0;
            default:
                double total = 0;
                foreach (var operand in formula.Operands)
                    total += Of(operand, loops);
                return total;
        }
    }

    private double Vectors(Formula formula, Loops loops) =>
        loops.Outer * loops.Inner * Math.Max(formula.Rows, formula.Columns) / vectorPoints;

    private double Move(Formula formula, Loops loops) =>
        Vectors(formula, loops) * (KernelWork.OfPass + Misses(loops.BytesInHand));

    private double OfTransform(Transform transform, Loops loops)
    {
        double count = loops.Outer * loops.Inner;
        double ownBytes = Math.Min(loops.BytesInHand, 2 * transform.Size * loops.Inner * pointBytes);
        if (transform is ConvolutionTransform)
            return 2 * OfDft(transform.Size, count, ownBytes) + Move(transform, loops with { BytesInHand = ownBytes });
        if (!kernels.Has(transform))
        {
            double share = transform is Dft ? 1 : 0.5;
            int size = transform is Trigonometric { Type: 1 or > 4 } symmetric ? symmetric.DftSize : transform.Size;
            double lanes = loops.Inner == 1 ? 1 : Integers.RoundUp(loops.Inner, (long)vectorPoints);
            return lanes / loops.Inner * OfDft(size, share * count, share * ownBytes);
        }
        long run = loops.Run ?? loops.Inner;
        bool transposes = run == 1;
        if (transposes)
            run = loops.Across ?? (long)Math.Ceiling(count);
        double each = OfPass(transform.Size, run, loops.BytesInHand, transposes, loops.HasTwiddles);
        each += Crowded(transform.Size, transposes ? run : loops.Pitch) + FarMisses(loops.BytesInHand);
        if (loops is { HasTwiddles: true, Run: not null })
            each += SecondArray;
        return Start + each * Vectors(transform, loops) * (transform is Dft ? 1 : 0.5);
    }

    /// <summary>Passes that all run on one piece before the next, which comes from memory once.</summary>
    private double InPieces(Formula passes, Loops loops, int rows)
    {
        double bytes = Math.Min(loops.BytesInHand, 2.0 * rows * loops.Inner * pointBytes);
        int cache = target.Machine.OuterCacheBytes;
        double trip = Fetching * (Caches.Overflow(loops.BytesInHand, cache) - Caches.Overflow(bytes, cache))
            + Misses(loops.BytesInHand) - Misses(bytes);
        return trip * Vectors(passes, loops) + Of(passes, loops with { BytesInHand = bytes });
    }

    /// <summary>The factors before a computation decide what it can take into its lanes.</summary>
    private double OfProduct(Formula product, Loops loops)
    {
        int rows = Math.Max(product.Rows, product.Columns);
        bool isRepeated = loops.Outer > 1 && product.Operands.Count(Computes) > 1;
        if (isRepeated && 2.0 * rows * loops.Inner * pointBytes < loops.BytesInHand)
            return InPieces(product, loops, rows);

        double sum = 0;
        var next = loops;
        for (int i = product.Operands.Length - 1; i >= 0; i--)
        {
            var factor = product.Operands[i];
            sum += Of(factor, next);
            next = Computes(factor)
                ? loops with { Run = null, Across = null, HasTwiddles = false }
                : next.After(factor);
        }
        return sum;
    }

    /// <summary>What surrounds a formula: I(Outer) ⊗ formula ⊗ I(Inner), with its points Pitch apart.</summary>
    private readonly record struct Loops(double Outer, long Inner, long Pitch, double BytesInHand)
    {
        /// <summary>The neighbours that a permutation before the formula leaves together.</summary>
        public long? Run { get; init; }

        /// <summary>Where it leaves none, the count of the loop that it reads in order.</summary>
        public long? Across { get; init; }

        public bool HasTwiddles { get; init; }

        public Loops Within(int outer, int inner) =>
            this with { Outer = Outer * outer, Inner = Inner * inner, Pitch = Pitch * inner };

        public Loops After(Formula factor) => factor switch
        {
            RootDiagonal => this with { HasTwiddles = true },
            DigitReversal reversal => this with { Run = Inner, Across = reversal.Radices[0] },
            StridePermutation => this with { Run = Inner },
            TensorProduct { Operands: [.., var moves, Identity run] } =>
                (this with { Inner = Inner * run.Rows }).After(moves) with { Inner = Inner },
            TensorProduct => After(factor.Operands[^1]),
            _ => this,
        };
    }
}
