namespace Twiddle.Rules;

/// <summary>
/// The passes of a <see cref="RemainderTree"/> for jobs that need no order (Swarztrauber 1984, section 3). All are in
/// place, and in a convolution the last pass down, the product and the first pass up are one kernel.
/// Real samples need no untangling: modulo x^m - i, a real polynomial of 2m terms has its first half in the real
/// parts and its second half in the imaginary ones. That convolution is negacyclic: what wraps round changes its sign.
/// </summary>
internal sealed class OrderFreeTree
{
    /// <summary>With its parts apart, a kernel of this radix fills 16 registers.</summary>
    private const int UsualRadix = 8;

    /// <summary>The first pass reads twice as many streams as its radix, and a set of the cache holds eight.</summary>
    private const int FirstRadix = 4;

    private const int LargestOddRadix = 7;

    /// <summary>The last pass has a table as large as the data, so longer blocks go through their spectra.</summary>
    private const int MostSamples = 1 << 23;

    /// <summary>The roots of unity turn clockwise, so i is w(4,3).</summary>
    private const int QuarterTurnsToI = 3;

    /// <summary>A slice shares its cache with its twiddles, its operand and what streams past.</summary>
    private const int SlicesInCache = 4;

    private readonly int points, lanes, quarterTurns;
    private readonly int[] radices;
    private readonly Digit[] digits;

    /// <summary>The first of the passes that run on one slice at a time, for each cache; -1 where all fits.</summary>
    private readonly int firstInInnerCache, firstInOuterCache;

    /// <summary>For a length that it <see cref="Suits"/>.</summary>
    public OrderFreeTree(int samples, bool isComplex, Target target)
    {
        points = isComplex ? samples : samples / 2;
        lanes = target.Lanes;
        quarterTurns = isComplex ? 0 : QuarterTurnsToI;
        int cachePoints = target.Machine.InnerCacheBytes / (2 * target.ScalarBytes);
        radices = RadicesOf(points, LastRadix(target), crowdsCache: 2 * points > cachePoints);
        digits = Digit.Of(radices);
        firstInInnerCache = FirstSliced(cachePoints);
        firstInOuterCache = FirstSliced(target.Machine.OuterCacheBytes / (2 * target.ScalarBytes));
    }

    private bool IsComplex => quarterTurns == 0;

    /// <summary>Whether a length has only small factors, and enough twos to fill the vectors of every pass.</summary>
    public static bool Suits(int samples, bool isComplex, Target target)
    {
        int samplesPerPoint = isComplex ? 1 : 2;
        bool fillsVectors = target.Lanes > 1 && samples % (samplesPerPoint * LastRadix(target) * target.Lanes) == 0;
        if (!fillsVectors || samples > MostSamples)
            return false;
        for (int radix = 2; radix <= LargestOddRadix; radix++)
        {
            while (samples % radix == 0)
                samples /= radix;
        }
        return samples == 1;
    }

    /// <summary>
    /// The spectrum in the tree's order, as scalars: a run of real parts, then their imaginary parts.
    /// </summary>
    public Formula Spectrum(int run, Scalar scale)
    {
        var inRuns = Tensor(I(points / run), L(2 * run, 2)) * new Unpack(points);
        return new SplitTag(Compose(inRuns, Scale(points, scale), DownFrom(0), Packed()));
    }

    /// <summary>The operand of <see cref="Convolution"/> for some taps.</summary>
    public Formula Response() => Spectrum(run: lanes, Scalar.Ratio(1, points));

    /// <summary>Where a bin of complex samples stands in their <see cref="Spectrum"/>.</summary>
    public int PlaceOf(int bin)
    {
        int block = 0;
        foreach (int radix in radices.AsSpan(..^1))
        {
            block = block * radix + bin % radix;
            bin /= radix;
        }
        var (vector, lane) = Math.DivRem(block, lanes);
        return (vector * radices[^1] + bin) * lanes + lane;
    }

    /// <summary>The convolution of a block with the taps whose <see cref="Response"/> is operand 0.</summary>
    public Formula Convolution()
    {
        var unpacked = IsComplex ? I(points) : L(2 * points, 2) * new Unpack(points);
        return new SplitTag(Compose(unpacked, DownAndUp(0), Packed()));
    }

    /// <summary>The last pass transposes its radix into the lanes.</summary>
    private static int LastRadix(Target target) => Math.Max(UsualRadix, target.Lanes);

    /// <summary>
    /// From the first pass to the last: as many eights as may be, after a short radix and the odd ones.
    /// </summary>
    private static int[] RadicesOf(int points, int last, bool crowdsCache)
    {
        var odd = Integers.PrimeFactors(points).FindAll(prime => prime > 2);
        int rest = points / last / (int)Integers.ProductOf(odd);
        var even = new List<int>();
        while (rest > 1)
        {
            bool isPowerOfUsual = int.Log2(rest) % int.Log2(UsualRadix) == 0;
            bool mustBeShort = crowdsCache && even.Count == 0;
            even.Add(isPowerOfUsual && !mustBeShort ? UsualRadix : Math.Min(FirstRadix, rest));
            rest /= even[^1];
        }
        return [.. even.Take(1), .. odd, .. even.Skip(1), last];
    }

    private int FirstSliced(int cachePoints)
    {
        bool Fits(Digit digit) =>
            digit.N * digit.B <= cachePoints / SlicesInCache && digit.N * digit.B % (radices[^1] * lanes) == 0;
        return points >= cachePoints ? Array.FindIndex(digits, Fits) : -1;
    }

    private Formula Packed() => IsComplex ? I(points) : new Pack(points) * L(2 * points, points);

    private Formula Twiddles(int pass) => RemainderTree.Twiddles(quarterTurns, radices, pass);

    private Formula Down(int pass) => OwnPass(digits[pass].Butterflies() * Twiddles(pass));

    private Formula Up(int pass) => OwnPass(Conj(Twiddles(pass)) * Conj(digits[pass].Butterflies()));

    private Formula DownFrom(int pass) => Sliced(
        pass, IsLast(pass) ? LeafButterflies() * IntoLanes() * Twiddles(pass) : DownFrom(pass + 1) * Down(pass));

    private Formula DownAndUp(int pass) =>
        Sliced(pass, IsLast(pass) ? AtLeaves(pass) : Compose(Up(pass), DownAndUp(pass + 1), Down(pass)));

    private bool IsLast(int pass) => pass == digits.Length - 1;

    private Formula Sliced(int first, Formula passes) =>
        first == firstInInnerCache || first == firstInOuterCache ? new SlicesTag(passes, digits[first].A) : passes;

    private Formula AtLeaves(int pass)
    {
        var operand = new OperandDiagonal(0, points) { Run = lanes };
        var product = Kernel(Compose(Conj(LeafButterflies()), operand, LeafButterflies()), lanes);
        var eachVector = new SlicesTag(product, LeafVectors);
        return OwnPass(Compose(Conj(Twiddles(pass)), IntoLanes().Transpose(), eachVector, IntoLanes(), Twiddles(pass)));
    }

    /// <summary>How often the last pass runs its kernel, which has one block in each lane.</summary>
    private int LeafVectors => digits[^1].A / lanes;

    private Formula IntoLanes() => Tensor(I(LeafVectors), L(radices[^1] * lanes, radices[^1]));

    private Formula LeafButterflies() => Tensor(I(LeafVectors), F(radices[^1]), I(lanes));
}
