using static Twiddle.Cli.Tests.Synthetic;

namespace Twiddle.Cli.Tests;

public sealed class PeakTests
{
    private readonly Synthetic random = new(seed: 1);

    public static TheoryData<string> Colours =>
        ["white", "pink", "brown", "violet", "low-passed", "high-passed", "band-limited"];

    [Fact]
    public void TheOnlyToneOverColouredNoiseIsTheOnlyPeak() =>
        Assert.Single(Tones.OfFile(Case("tone-over-coloured-noise.wav")).Has(6000, 0.001).Peaks);

    [Fact]
    public void AHarmonicIsListedHoweverFarDownItIs()
    {
        var tones = Tones.OfFile(Case("harmonics.wav")).Has(997, 0.5).Has(1994, 5e-4).Has(2991, 5e-5);
        Assert.Equal(4, tones.Has(4985, 0.5 * Math.Pow(10, -110 / 20.0), share: 0.02).Peaks.Count);
    }

    [Theory, MemberData(nameof(Colours))]
    public void NoiseAloneSeldomHasAPeak(string colour)
    {
        const int Files = 25;
        (int Length, string Options)[] cuts =
        [
            (1024, ""), (4096, "--window blackman-harris"), (4096, "--segment 256"),
            (4096, "--segment 512 --average median"), (4096, "--segment 512 --overlap 448 --average maximum"),
        ];
        int alarms = cuts.Sum(cut => Enumerable.Range(0, Files)
            .Count(_ => TonesOf(random.Noise(colour, cut.Length), cut.Options).Peaks.Count > 0));
        Assert.InRange(alarms, 0, 1);
    }

    [Theory, MemberData(nameof(Colours))]
    public void AToneInNoiseIsTheOnlyPeak(string colour)
    {
        double[] noise = random.Noise(colour, 16_384);
        double amplitude = Math.Sqrt(noise.Average(sample => sample * sample));
        foreach (string options in new[] { "", "--segment 2048" })
        {
            var tones = TonesOf(Sum(noise, Sines(noise.Length, (5000.4, amplitude))), options);
            Assert.Single(tones.Has(5000.4, amplitude, share: 0.1).Peaks);
        }
    }

    [Fact]
    public void AToneThatIs20DecibelsOverTheNoiseOfABinIsFound()
    {
        // A bin of Hann's window holds the noise of 1.5, and a real tone has a quarter of its square on each side.
        double amplitude = Math.Sqrt(100 * 4 * 1.5 / 16_384);
        TonesOf(Sum(random.White(16_384), Sines(16_384, (3000.5, amplitude)))).Has(3000.5, amplitude, share: 0.2);
    }

    [Fact]
    public void InAMeanOfManySegmentsTheNoiseIsTakenOffAWeakTone()
    {
        double amplitude = Math.Sqrt(2.5 * 4 * 1.5 / 256);
        var tones = TonesOf(Sum(random.White(1 << 17), Sines(1 << 17, (1 << 15, amplitude))), "--segment 256");
        Assert.Equal(amplitude, Assert.Single(tones.Peaks).Amplitude, 0.07 * amplitude);
    }

    [Fact]
    public void NoiseInABurstHasNoPeaks()
    {
        double[] burst = [.. random.White(16_384).Select((sample, i) => i is > 8000 and < 9000 ? sample : 0)];
        Assert.Empty(TonesOf(burst).Peaks);
        Assert.Empty(TonesOf(burst, "--segment 512").Peaks);
    }

    [Fact]
    public void WeakTonesAreFoundOnTheSkirtOfAStrongOneAndFarBelowIt()
    {
        var tones = TonesOf(Sum(Sines(8192, (500.5, 1), (520.2, 1e-3), (3500.3, 1e-8)), random.White(8192, 1e-10)));
        Assert.Equal(3, tones.Has(520.2, 1e-3, share: 0.06).Has(3500.3, 1e-8, share: 0.02).Peaks.Count);
    }

    [Theory]
    [InlineData(12.5)]
    [InlineData(38.5)]
    public void TheSkirtOfAToneDoesNotHideAnOffset(double periods) =>
        TonesOf(Sines(4096, (0, 0.1), (periods, 1))).Has(0, 0.1, share: 0.01);

    [Fact]
    public void TheRoundingOfFloatsIsNoTone() =>
        Assert.Single(TonesOf(Array.ConvertAll(Sines(4096, (128, 1)), sample => (double)(float)sample)).Peaks);

    [Fact]
    public void TonesThatCrowdAreNotEachOthersNoise()
    {
        var sawtooth = Enumerable.Range(1, 150).Select(order => (5.3 * order, 1.0 / order)).ToArray();
        TonesOf(Sum(Sines(2048, sawtooth), random.White(2048, 0.01))).Has(10.6, 0.5, 0.01).Has(26.5, 0.2, 0.01);
        var few = TonesOf(Sum(Sines(128, (0, 3), (3.3, 0.5), (8.3, 1), (13, 0.7)), random.White(128, 0.01)));
        Assert.Equal([0, 3.3, 8.3, 13], few.Peaks.Select(peak => Math.Round(peak.Frequency, 1)).Order());
    }

    [Fact]
    public void AToneThatFadesOrWandersIsOnePeak()
    {
        const int Length = 16_384;
        Func<double, double>[] signals =
        [
            time => Math.Exp(-20 * time) * double.SinPi(2 * 300 * time),
            time => double.SinPi(2 * 4000 * time + 2 * double.SinPi(3 * time) + double.SinPi(7 * time)),
        ];
        foreach (var (signal, hertz) in signals.Zip([300, 4000]))
        {
            double[] samples = [.. random.White(Length, 1e-4).Select((noise, i) => noise + signal((double)i / Length))];
            Assert.Equal(hertz, Assert.Single(TonesOf(samples).Peaks).Frequency, 0.01 * hertz);
        }
    }

    [Fact]
    public void ANoteThatIsStruckAgainAndAgainIsAPeak()
    {
        const int Length = 65_536, NoteLength = 2048;
        double[] phases = random.White(Length / NoteLength, level: 10);
        double Note(int i) =>
            Math.Exp(-3.0 * (i % NoteLength) / NoteLength) * Math.Sin(Math.PI * i / 8 + phases[i / NoteLength]);
        Assert.Equal(4096, TonesOf([.. Enumerable.Range(0, Length).Select(Note)]).Peaks[0].Frequency, 30.0);
    }

    [Fact]
    public void ComplexNoiseThatRisesToZeroFromBothSidesHasOnlyItsTone()
    {
        double[] Part(double phase) =>
            [.. random.Noise("brown", 4096).Select((noise, i) => noise + 10 * double.CosPi(-i / 4.0 + phase))];
        string output = Run(Npy(Part(0), Part(-0.5)), "spectrum - --iq --rate 8 --json").Checked();
        var peak = Assert.Single(System.Text.Json.Nodes.JsonNode.Parse(output)["peaks"].AsArray());
        Assert.Equal(-1, (double)peak["frequency"], 1e-3);
    }
}
