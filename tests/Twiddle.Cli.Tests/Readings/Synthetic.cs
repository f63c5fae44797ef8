using System.Numerics;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;

namespace Twiddle.Cli.Tests;

/// <summary>Seeded signals whose tones and noise are known, and the tool run on them.</summary>
internal sealed class Synthetic(int seed)
{
    private readonly Random random = new(seed);

    public static string Case(string name) => Repository.PathOf($"tests/Twiddle.Cli.Tests/Readings/Cases/{name}");

    /// <summary>A sum of tones, each with the periods that it has in the signal.</summary>
    public static double[] Sines(int length, params (double Periods, double Amplitude)[] tones) =>
    [
        .. Enumerable.Range(0, length).Select(
            i => tones.Sum(tone => tone.Amplitude * double.CosPi(2 * tone.Periods * i / length + tone.Periods / 7))),
    ];

    public static double[] Sum(double[] a, double[] b) => [.. a.Zip(b, (x, y) => x + y)];

    public static byte[] Npy(params double[][] channels)
    {
        double[] frames = [.. channels[0].SelectMany((_, i) => channels.Select(channel => channel[i]))];
        string shape = $"{channels[0].Length}," + (channels.Length > 1 ? channels.Length : "");
        return Inputs.Npy("'<f8'", shape, MemoryMarshal.AsBytes(frames.AsSpan()).ToArray());
    }

    /// <summary>Runs a command line, whose words are parted by spaces, with a file on standard input.</summary>
    public static ProgramResult Run(byte[] file, string command) =>
        Tool.RunWithInput(new MemoryStream(file), command.Split(' ', StringSplitOptions.RemoveEmptyEntries));

    /// <summary>The peaks of a signal that lasts one second.</summary>
    public static Tones TonesOf(double[] samples, string options = "")
    {
        var result = Run(Npy(samples), $"spectrum - --json --rate {samples.Length} {options}");
        return new(JsonNode.Parse(result.Checked()), result.Error);
    }

    /// <summary>Gaussian noise with exactly that root mean square.</summary>
    public double[] White(int length, double level = 1)
    {
        double Draw() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * double.CosPi(2 * random.NextDouble());
        double[] noise = [.. Enumerable.Range(0, length).Select(_ => Draw())];
        double factor = level / Math.Sqrt(noise.Average(sample => sample * sample));
        return Array.ConvertAll(noise, sample => factor * sample);
    }

    /// <summary>Half of a longer noise, so that its ends do not meet.</summary>
    public double[] Noise(string colour, int length)
    {
        double Gain(double frequency) => colour switch
        {
            "white" => 1,
            "pink" => Math.Pow(frequency, -0.5),
            "brown" => 1 / frequency,
            "violet" => frequency,
            "low-passed" => 1 / Math.Sqrt(1 + Math.Pow(frequency / 0.05, 16)),
            "high-passed" => 1 / Math.Sqrt(1 + Math.Pow(0.2 / frequency, 16)),
            "band-limited" => frequency is > 0.1 and < 0.2 ? 1 : 0,
            _ => throw new ArgumentException(colour),
        };
        Complex[] bins = Fft.ForwardReal(White(2 * length));
        for (int bin = 0; bin < bins.Length; bin++)
            bins[bin] *= Gain(Math.Max(bin, 1) / (2.0 * length));
        return Fft.InverseReal(bins, 2 * length)[..length];
    }
}
