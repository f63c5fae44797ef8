using System.Numerics;
using Twiddle.Planning;
using Twiddle.Rules;

namespace Twiddle.Tests;

/// <summary>
/// The transforms that scipy lacks, and those with rules for primes and symmetry, against their definitions.
/// </summary>
public class RealToRealTests
{
    /// <summary>The relative RMS error in double. A complex DFT of a large prime has about this much.</summary>
    private const double Tolerance = 6e-16;

    private const double SingleOverDouble = 1 << 29;

    /// <summary>The periods 2n ± 1 are 1, small, prime with and without padding, and have large factors.</summary>
    private static readonly int[] Lengths = [1, 2, 3, 4, 8, 13, 32, 54, 64, 113, 128, 180, 510];

    public static TheoryData<bool, int> Types => new()
    {
        { false, 1 }, { false, 5 }, { false, 6 }, { false, 7 }, { false, 8 },
        { true, 1 }, { true, 5 }, { true, 6 }, { true, 7 }, { true, 8 },
    };

    [Theory]
    [MemberData(nameof(Types))]
    public void CosinesAndSinesMatchTheirDefinitions(bool isSine, int type)
    {
        foreach (int n in Lengths.Where(n => n > 1 || isSine || type > 1))
        {
            double[] input = Vectors.Reals(n, n);
            var expected = PreciseSums.Trigonometric(isSine, type, input);

            double[] data = [.. input];
            OneCall(isSine, type, data, isInverse: false);
            AssertAccurate(expected, data, $"one call of {n}");
            OneCall(isSine, type, data, isInverse: true);
            Vectors.AssertClose(input.Widen(), data.Widen(), 2 * Tolerance, $"back from {n}");

            if ((n + type) % 2 == 0)
                AssertAccurate(expected, Forward(Plan<double>(isSine, type, n), input), $"a plan for {n}");
            else
                AssertAccurate(expected, Forward(Plan<float>(isSine, type, n), input), $"a plan for {n}");
        }
    }

    /// <summary>The values are the sums in the documentation of the types, for the samples 1, 2 and 3.</summary>
    [Fact]
    public void TypesFiveToEightAreTheDocumentedSums()
    {
        const int N = 3;
        (bool IsSine, int Type, Func<int, int, double> Entry)[] definitions =
        [
            (false, 5, (k, j) => j == 0 ? 1 : 2 * double.CosPi(2.0 * j * k / (2 * N - 1))),
            (false, 6, (k, j) => j == N - 1 ? double.CosPi(k) : 2 * double.CosPi((2.0 * j + 1) * k / (2 * N - 1))),
            (false, 7, (k, j) => j == 0 ? 1 : 2 * double.CosPi(j * (2.0 * k + 1) / (2 * N - 1))),
            (false, 8, (k, j) => 2 * double.CosPi((2.0 * j + 1) * (2 * k + 1) / (4 * N + 2))),
            (true, 5, (k, j) => 2 * double.SinPi(2.0 * (j + 1) * (k + 1) / (2 * N + 1))),
            (true, 6, (k, j) => 2 * double.SinPi((2.0 * j + 1) * (k + 1) / (2 * N + 1))),
            (true, 7, (k, j) => 2 * double.SinPi((j + 1.0) * (2 * k + 1) / (2 * N + 1))),
            (true, 8, (k, j) =>
                j == N - 1 ? double.CosPi(k) : 2 * double.SinPi((2.0 * j + 1) * (2 * k + 1) / (4 * N - 2))),
        ];
        foreach (var (isSine, type, entry) in definitions)
        {
            double[] data = [1, 2, 3];
            double[] expected = [.. Enumerable.Range(0, N).Select(k => data.Select((x, j) => x * entry(k, j)).Sum())];
            OneCall(isSine, type, data, isInverse: false);
            Vectors.AssertClose(expected.Widen(), data.Widen(), 2 * Tolerance, (isSine, type));
        }
    }

    /// <summary>The 4-point matrix of H.265, section 8.6.4.2, is 128 times the orthonormal DST-VII, rounded.</summary>
    [Fact]
    public void TheSineTransformOfVideoCodingIsTypeSeven()
    {
        double[][] columns = MatrixOf(4, data => Dst.Forward(data, DstType.VII, Normalization.Ortho));
        int[] rows = [.. Enumerable.Range(0, 16).Select(i => (int)Math.Round(128 * columns[i % 4][i / 4]))];
        Assert.Equal([29, 55, 74, 84, 74, 74, 0, -74, 84, -29, -74, 55, 55, -84, 74, -29], rows);
    }

    [Theory]
    [MemberData(nameof(Types))]
    public void OrthoIsOrthogonalAndItsInverseIsItsTranspose(bool isSine, int type)
    {
        foreach (int n in (int[])[type == 1 ? 3 : 1, 2, 5])
        {
            double[][] forward = MatrixOf(n, x => OneCall(isSine, type, x, isInverse: false, Normalization.Ortho));
            double[][] inverse = MatrixOf(n, x => OneCall(isSine, type, x, isInverse: true, Normalization.Ortho));
            foreach (var (i, j) in from i in Enumerable.Range(0, n) from j in Enumerable.Range(0, n) select (i, j))
            {
                Assert.Equal(i == j ? 1 : 0, forward[i].Zip(forward[j], (a, b) => a * b).Sum(), tolerance: 2e-15);
                Assert.Equal(forward[i][j], inverse[j][i], tolerance: 1e-15);
            }
        }
    }

    [Theory]
    [InlineData(1, 2, 4, 8, 16, 64, 128, 512)]
    [InlineData(4096, 1 << 17)]
    public void WalshHadamardMatchesItsDefinition(params int[] lengths)
    {
        foreach (int n in lengths)
        {
            // Sums of floats would be exact in double.
            double[] narrow = Vectors.Reals(n, n), input = Array.ConvertAll(narrow, value => value * Math.PI);
            var expected = PreciseSums.WalshHadamard(input);
            double[] data = [.. input];
            WalshHadamard.Forward(data);
            AssertAccurate(expected, data, $"one call of {n}");
            WalshHadamard.Inverse(data);
            Vectors.AssertClose(input.Widen(), data.Widen(), Tolerance, n);
            AssertAccurate(expected, Forward(WalshHadamard.Plan<double>(n, new() { Threads = 2 }), input), $"{n}");
            AssertAccurate(PreciseSums.WalshHadamard(narrow), Forward(WalshHadamard.Plan<float>(n), narrow), $"{n}");
        }
    }

    [Fact]
    public void WalshHadamardOverSeveralAxesIsThatOfTheFlatArray()
    {
        double[] input = Vectors.Reals(4 * 32 * 8, 1);
        var plan = WalshHadamard.Plan<float>([4, 32, 8]);
        AssertAccurate(PreciseSums.WalshHadamard(input), Forward(plan, input), "4×32×8");
    }

    [Theory]
    [InlineData(1, 2, 3, 4, 5, 6, 18, 37)]
    [InlineData(100, 127, 130, 256, 960)]
    public void TheMdctAndItsInverseMatchTheirDefinitions(params int[] counts)
    {
        foreach (int n in counts)
        {
            double[] frame = Vectors.Reals(2 * n, n), coefficients = Vectors.Reals(n, n + 1);
            var (expected, aliased) = (PreciseSums.Mdct(frame), PreciseSums.TransposedMdct(coefficients));
            double[] forward = NotANumber(n), inverse = NotANumber(2 * n);
            Mdct.Forward(frame, forward);
            Mdct.Inverse(coefficients, inverse, Normalization.Forward);
            AssertAccurate(expected, forward, $"one call of {n}");
            AssertAccurate(aliased, inverse, $"one call back from {n}");

            (forward, inverse) = (NotANumber(n), NotANumber(2 * n));
            Mdct.Plan<double>(2 * n).Forward(frame, forward);
            Mdct.Plan<double>(2 * n, new() { Normalization = Normalization.Forward }).Inverse(coefficients, inverse);
            AssertAccurate(expected, forward, $"a plan for {n}");
            AssertAccurate(aliased, inverse, $"a plan back from {n}");

            float[] inPlace = Array.ConvertAll(frame, value => (float)value);
            Mdct.Plan<float>(2 * n).Forward(inPlace, inPlace.AsSpan(0, n));
            AssertAccurate(expected, inPlace[..n], $"floats in place, {n}");
        }
    }

    [Theory]
    [InlineData(64, Normalization.Backward)]
    [InlineData(15, Normalization.Ortho)]
    [InlineData(6, Normalization.Forward)]
    public void WindowedFramesOfTheMdctAddUpToTheSignal(int n, Normalization normalization)
    {
        double[] signal = Vectors.Reals(4 * n, n), sum = new double[4 * n], coefficients = new double[n];
        double[] window = [.. Enumerable.Range(0, 2 * n).Select(j => double.SinPi((j + 0.5) / (2 * n)))];
        for (int start = 0; start <= 2 * n; start += n)
        {
            double[] frame = [.. window.Zip(signal[start..], (weight, sample) => weight * sample)];
            Mdct.Forward(frame, coefficients, normalization);
            Mdct.Inverse(coefficients, frame, normalization);
            for (int j = 0; j < 2 * n; j++)
                sum[start + j] += window[j] * frame[j];
        }
        Vectors.AssertClose(signal[n..^n].Widen(), sum[n..^n].Widen(), 2 * Tolerance);
    }

    [Theory]
    [InlineData(67)]
    [InlineData(167)]
    [InlineData(257)]
    [InlineData(1019)]
    public void RealTransformsOfPrimeLengthMatchTheirDefinitions(int p)
    {
        double[] input = Vectors.Reals(p, p), back = NotANumber(p);
        var plan = Fft.PlanReal<double>(p);
        var bins = new Complex[plan.BinCount];
        plan.Forward(input, bins);
        var expected = PreciseDft.Of(input.Widen());
        Assert.InRange(PreciseDft.Error(expected, bins), 0, Tolerance);
        Assert.InRange(PreciseDft.Error(expected, Fft.ForwardReal(input)), 0, Tolerance);
        Assert.Equal(0, bins[0].Imaginary);

        bins = Array.ConvertAll(expected[..bins.Length], bin => bin.Rounded);
        bins[0] += 100 * Complex.ImaginaryOne;
        plan.Inverse(bins, back);
        Vectors.AssertClose(input.Widen(), back.Widen(), Tolerance);
        Vectors.AssertClose(input.Widen(), Fft.InverseReal(bins, p).Widen(), Tolerance);
        AssertAccurate(PreciseSums.Hartley(input), Forward(Hartley.Plan<float>(p), input), "Hartley");
    }

    /// <summary>
    /// The limit is that of complex data. FFTW sums by the definition up to 167, which is hard to match; for the longer
    /// primes it convolves too, and on average the error must not be above its.
    /// </summary>
    [SkippableFact]
    public void PrimesAndTypeOneAreAsAccurateAsFftw()
    {
        ExternalProgram.Require(Fftw.Double is not null, "FFTW");
        static double Ratio((double Own, double Fftw) errors) => errors.Own / errors.Fftw;
        static double[] OfPrimes(params int[] primes) => [.. primes.Select(RealErrors.OfRealDft<double>).Select(Ratio)];
        static double[] OfTypeOne(bool isSine, params int[] lengths) =>
            [.. lengths.Select(n => Ratio(RealErrors.OfTypeOne<double>(isSine, n)))];

        double[] longPrimes = OfPrimes(181, 257, 359, 1009, 1019, 4093);
        Assert.InRange(longPrimes.Average(), 0, 1);
        double[] others =
        [
            .. OfPrimes(43, 67, 97, 167),
            .. OfTypeOne(isSine: false, 257, 1000, 1025),
            .. OfTypeOne(isSine: true, 255, 999, 1024),
        ];
        Assert.All([.. longPrimes, .. others], ratio => Assert.InRange(ratio, 0, 1.5));
    }

    /// <summary>Which proposal wins depends on the machine, so all must be right, among other axes too.</summary>
    [Theory]
    [MemberData(nameof(Engine.MachineNames), MemberType = typeof(Engine))]
    public void EveryProposalComputesItsTransform(string machine)
    {
        string[] transforms =
        [
            "dct(1,97)", "dst(1,95)", "dct(1,76)", "dst(1,74)",
            "dct(5,68)", "dst(5,67)", "dct(5,69)", "dst(8,70)", "dst(5,75)",
            "rdft(67)", "irdft(71)", "dht(83)", "wht(128)", "mdct(72)", "imdct(68)", "dct(4,100)",
        ];

        // The machines take turns at the transforms and the precisions.
        int turn = Engine.MachineNames.Cast<object[]>().ToList().FindIndex(row => (string)row[0] == machine);
        var engine = Engine.Of(machine, isSingle: turn % 2 == 1);
        var planner = new Planner(engine.Target);
        foreach (var transform in transforms.Where((_, i) => i % 3 == turn % 3).Select(Formula.Parse))
        {
            foreach (var (number, proposal) in planner.Proposals(transform, Site.Alone).Index())
            {
                var site = number % 3 == 2 ? new Site(2, 3) : Site.Alone;
                var formula = site.Surround(planner.Finish(proposal, Site.Alone).Formula);
                var input = Vectors.Random(formula.Columns, number);
                var actual = engine.Run(engine.Compile(formula), input, formula.Rows, isInPlace: number % 2 == 1);
                var expected = site.Surround(transform).Evaluate(input);
                Vectors.AssertClose(expected, actual, 3e-15 * engine.Coarseness, formula);
            }
        }
    }

    [Theory]
    [InlineData("wht(4096)")]
    [InlineData("dct(6,5004)")]
    [InlineData("dst(8,5004)")]
    [InlineData("dct(8,5003)")]
    [InlineData("dst(7,4756)")]
    [InlineData("mdct(10007)")]
    [InlineData("imdct(20014)")]
    public void AnyLengthTakesNLogNOperations(string text)
    {
        var transform = Formula.Parse(text);
        var count = new Planner(Machines.Target.Of<double>()).Fit(transform, Site.Alone).CountOperations();
        int n = transform.Columns;
        Assert.InRange(count.Additions + count.Multiplications, 1, 40 * n * Math.Log2(n));
    }

    [Fact]
    public void WrongLengthsAreRefusedByName()
    {
        static string Refusal(Action call) => Assert.ThrowsAny<ArgumentException>(call).Message;
        double[] untouched = [1, 2, 3];
        Assert.Contains("power of 2, not 3", Refusal(() => WalshHadamard.Forward(untouched)));
        Assert.Contains("power of 2, not 12", Refusal(() => WalshHadamard.Plan<float>([8, 12])));
        Assert.Contains("at least 1", Refusal(() => WalshHadamard.Inverse(Span<float>.Empty)));
        Assert.Contains("even number of samples, not 7", Refusal(() => Mdct.Forward(new double[7], untouched)));
        Assert.Contains("even number of samples, not 1", Refusal(() => Mdct.Plan<double>(1)));
        Assert.Contains("but the plan needs 4", Refusal(() => Mdct.Forward(new double[8], untouched)));
        Assert.Contains("I to VIII", Refusal(() => Dst.Forward(untouched, (DstType)9)));
        Assert.Equal([1, 2, 3], untouched);
    }

    private static void OneCall(bool isSine, int type, double[] data, bool isInverse, Normalization scale = default)
    {
        Action<Span<double>, DctType, Normalization> cosine = isInverse ? Dct.Inverse : Dct.Forward;
        Action<Span<double>, DstType, Normalization> sine = isInverse ? Dst.Inverse : Dst.Forward;
        if (isSine)
            sine(data, (DstType)type, scale);
        else
            cosine(data, (DctType)type, scale);
    }

    private static DctPlan<T> Plan<T>(bool isSine, int type, int n)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        isSine ? Dst.Plan<T>(n, (DstType)type) : Dct.Plan<T>(n, (DctType)type);

    private static T[] Forward<T>(DctPlan<T> plan, double[] input)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var output = Array.ConvertAll(input, _ => T.NaN);
        plan.Forward(Array.ConvertAll(input, T.CreateTruncating), output);
        return output;
    }

    private static double[] NotANumber(int count) => [.. Enumerable.Repeat(double.NaN, count)];

    /// <summary>The columns of a transform's matrix.</summary>
    private static double[][] MatrixOf(int n, Action<double[]> transform)
    {
        var columns = new double[n][];
        for (int j = 0; j < n; j++)
        {
            columns[j] = new double[n];
            columns[j][j] = 1;
            transform(columns[j]);
        }
        return columns;
    }

    private static void AssertAccurate<T>(Wide[] expected, T[] actual, string what)
        where T : IFloatingPointIeee754<T>
    {
        Assert.Equal(expected.Length, actual.Length);
        double error = PreciseDft.Error(expected, Array.ConvertAll(actual, double.CreateTruncating).Widen());
        double tolerance = Tolerance * (typeof(T) == typeof(float) ? SingleOverDouble : 1);
        Assert.True(error <= tolerance, $"The error {error:G3} of {what} is above {tolerance:G3}.");
    }
}
