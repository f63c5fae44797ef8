namespace Twiddle.Cli.Tests;

/// <summary>Frames of integers that are likely to make fixed point wrap, saturate or round badly.</summary>
internal static class HardSignals
{
    /// <summary>The number of the frame that is uniform noise.</summary>
    public const int Noise = 1;

    /// <summary>Whether to try every size, which takes minutes, and not just a few of each kind.</summary>
    public static bool TriesAllSizes => Environment.GetEnvironmentVariable("TWIDDLE_ALL_SIZES") == "1";

    /// <summary>Each frame's RMS error, against the exact results once those are saturated.</summary>
    public static double[] Errors(double[] actual, double[] exact, int scalars, double fullScale)
    {
        Assert.Equal(exact.Length, actual.Length);
        var errors = actual.Zip(exact, (got, wanted) => got - Math.Clamp(wanted, -fullScale, fullScale - 1));
        return [.. errors.Chunk(scalars).Select(frame => Math.Sqrt(frame.Average(error => error * error)))];
    }

    /// <summary>The power of the error over that of the exact result, and no less than -200 dB.</summary>
    public static double DecibelsOfError(double[] actual, double[] exact)
    {
        Assert.Equal(exact.Length, actual.Length);
        double error = actual.Zip(exact, (got, wanted) => (got - wanted) * (got - wanted)).Sum();
        return Math.Max(-200, 10 * Math.Log10(error / exact.Sum(value => value * value)));
    }

    /// <summary>The frames, with parts from -fullScale to fullScale - 1.</summary>
    public static double[][] Of(int scalars, bool isComplex, double fullScale)
    {
        var random = new Random(scalars);
        int parts = isComplex ? 2 : 1;
        double[] Frame(Func<int, double> valueAt) =>
            [.. Enumerable.Range(0, scalars)
                .Select(i => Math.Clamp(Math.Floor(valueAt(i) * fullScale), -fullScale, fullScale - 1))];

        // The imaginary part is a quarter turn behind, so that both add up in one bin.
        double Tone(int i, int cycles, double turns) =>
            Math.Cos(Math.Tau * ((double)cycles * (i / parts) / (scalars / parts) + turns - 0.25 * (i % parts)));
        double[] Square(int cycles, double turns) => Frame(i => Tone(i, cycles, turns) < 0 ? -1 : 1);

        return
        [
            Square(1, 0.001),
            Frame(_ => 2 * random.NextDouble() - 1),
            Frame(_ => random.Next(2) == 0 ? -1 : 1),
            Square(-1, 0.001),
            Square(3, 0.125),
            Square(scalars / parts / 8, 0.001),
            Square(scalars / parts / 2, 0.001),
            Frame(_ => -1),
            Frame(_ => 1),
            Frame(i => Tone(i, 5, 0.1)),
            Frame(i => i == parts % scalars ? -1 : 0),
            Frame(_ => 64 * (2 * random.NextDouble() - 1) / fullScale),
        ];
    }
}
