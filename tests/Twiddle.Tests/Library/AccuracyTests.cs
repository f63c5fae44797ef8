using System.Collections.Concurrent;
using System.Numerics;
using Twiddle.Formulas;
using Twiddle.Planning;
using Twiddle.Rules;

namespace Twiddle.Tests;

/// <summary>
/// Default plans against a transform in about 100 bits, with FFTW's error on the same inputs as the measure.
/// </summary>
public class AccuracyTests
{
    private const double AllowedRatio = 1.5;

    private static readonly ConcurrentDictionary<(int, bool), Trial[]> Trials = new();

    public static TheoryData<string> Widths =>
        [.. Engine.MachineNames.Cast<object[]>().Select(row => (string)row[0]).Except(["scalar-fma", "avx2-no-fma"])];

    [Theory]
    [InlineData(1)]
    [InlineData(16)]
    [InlineData(97)]
    [InlineData(300)]
    public void TheFastReferenceIsTheDefinition(int n)
    {
        var input = Vectors.Random(n, n);
        var pairs = PreciseDft.Of(input).Zip(PreciseDft.ByDefinition(input));
        Assert.All(pairs, pair => Assert.InRange((pair.First + pair.Second.Negated).Rounded.Magnitude, 0, 1e-26));
        Complex[] precise = [.. PreciseDft.Of(input).Select(value => value.Rounded)];
        Vectors.AssertClose(Notation.F(n).Evaluate(input), precise, 1e-14);
    }

    [SkippableTheory, MemberData(nameof(Widths))]
    public void EveryLengthUpTo1024IsAsAccurateAsFftw(string machine) => Check(machine, Enumerable.Range(1, 1024));

    [SkippableTheory, MemberData(nameof(Widths))]
    public void LongTransformsAreAsAccurateAsFftw(string machine) =>
        Check(machine, [48_000, 65_537, 1_080_000, 1_000_003, 1_000_018]);

    [SkippableFact]
    public void OneCallTransformsAreAsAccurateAsFftw()
    {
        ExternalProgram.Require(Fftw.Double is not null, "FFTW");
        static double PeerError(int n) => TrialsOf(n, isSingle: false).Sum(trial => trial.FftwError(isSingle: false));
        static double OwnError(int n) => TrialsOf(n, isSingle: false).Sum(trial =>
        {
            Complex[] data = [.. trial.Input];
            Fft.Forward(data);
            return PreciseDft.Squares(trial.Expected, data).Error;
        });
        var ratios = Enumerable.Range(1, 1024).Select(n => (Length: n, Peer: PeerError(n), Own: OwnError(n)));
        var worse = ratios.Where(row => !(row.Own <= AllowedRatio * AllowedRatio * row.Peer));
        string[] misses = [.. worse.Select(row => $"{row.Length}: {Math.Sqrt(row.Own / row.Peer):F2}")];
        Assert.True(misses.Length == 0, $"The error over FFTW's is {string.Join(", ", misses)}.");
    }

    /// <summary>
    /// FFTW's error is an average too, so short lengths take several vectors. In double they use every bit, or their
    /// sums would be exact.
    /// </summary>
    private static Trial[] TrialsOf(int n, bool isSingle) => Trials.GetOrAdd((n, isSingle || n > 128), _ =>
    [
        .. from seed in Enumerable.Range(0, (1500 + n - 1) / n)
           let input = Array.ConvertAll(Vectors.Random(n, seed), value => isSingle || n > 128 ? value : value * Math.PI)
           select new Trial(input, PreciseDft.Of(input)),
    ]);

    /// <summary>The host's width runs each length in both precisions; at the other widths they take turns.</summary>
    private static void Check(string machine, IEnumerable<int> lengths)
    {
        ExternalProgram.Require(Fftw.Double is not null && Fftw.Single is not null, "FFTW");
        var misses = new ConcurrentBag<string>();
        bool isHost = machine == Machines.Machine.Host.Name;
        bool[] PrecisionsAt(int i) => isHost ? [false, true] : [(i / 2 + i + machine.Length / 2) % 2 == 0];
        var cases = lengths.SelectMany((n, i) => PrecisionsAt(i).Select(isSingle => (n, isSingle)));
        Parallel.ForEach(cases, new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, pair =>
        {
            var (n, isSingle) = pair;
            var engine = Engine.Of(machine, isSingle);
            var executable = engine.Compile(new Planner(engine.Target).Fit(Notation.F(n), Site.Alone));
            double own = TrialsOf(n, isSingle)
                .Sum(trial => PreciseDft.Squares(trial.Expected, engine.Run(executable, trial.Input, n)).Error);
            double peer = TrialsOf(n, isSingle).Sum(trial => trial.FftwError(engine.Target.IsSingle));
            if (!(own <= AllowedRatio * AllowedRatio * peer))
                misses.Add($"{n}{(isSingle ? "f" : "")}: {Math.Sqrt(own / peer):F2}");
            int bits = executable.WidestVectorBits;
            Assert.True(n < 256 || bits == engine.Target.Machine.VectorBits, $"{n} points use {bits} bits.");
        });
        Assert.True(misses.IsEmpty, $"The error over FFTW's is {string.Join(", ", misses)}.");
    }

    private sealed record Trial(Complex[] Input, Wide[] Expected)
    {
        private readonly ConcurrentDictionary<bool, double> errors = new();

        public double FftwError(bool isSingle) => errors.GetOrAdd(isSingle, _ =>
        {
            var bins = isSingle
                ? ByFftw(Fftw.Single!, Array.ConvertAll(Input, value => (ComplexF)value)).Widen()
                : ByFftw(Fftw.Double!, Input);
            return PreciseDft.Squares(Expected, bins).Error;
        });

        private static unsafe TComplex[] ByFftw<TComplex>(Fftw fftw, TComplex[] input)
            where TComplex : unmanaged
        {
            var output = new TComplex[input.Length];
            fixed (TComplex* from = input, to = output)
            {
                using var plan = fftw.Plan("dft", [input.Length], [0], from, to, Fftw.Estimate);
                plan.Run();
            }
            return output;
        }
    }
}
