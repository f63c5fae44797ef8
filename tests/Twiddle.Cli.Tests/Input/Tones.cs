using System.Text;
using System.Text.Json.Nodes;

namespace Twiddle.Cli.Tests;

/// <summary>What <c>spectrum --json</c> finds, and what it tells on standard error.</summary>
internal sealed record Tones(JsonNode Json, string Notes)
{
    public double Rate => (double)Json["sampleRate"];

    public int Samples => (int)Json["samples"];

    public List<(double Frequency, double Amplitude)> Peaks =>
        [.. Json["peaks"].AsArray().Select(peak => ((double)peak["frequency"], (double)peak["amplitude"]))];

    public static string Case(string name) => Repository.PathOf($"tests/Twiddle.Cli.Tests/Input/Cases/{name}");

    public static Tones OfFile(string path, string options = "") => Of(Stream.Null, path, options);

    public static Tones OfText(string text, string options = "") =>
        Of(new MemoryStream(Encoding.UTF8.GetBytes(text)), "-", options);

    /// <summary>Asserts a peak within a thousandth of that frequency, and within a share of that amplitude.</summary>
    public Tones Has(double frequency, double amplitude, double share = 0.002)
    {
        Assert.True(
            Peaks.Exists(peak =>
                Math.Abs(peak.Frequency - frequency) <= 1e-3 * frequency
                && Math.Abs(peak.Amplitude - amplitude) <= share * amplitude),
            $"No {frequency} Hz at {amplitude} among {string.Join(' ', Peaks)}.\n{Notes}");
        return this;
    }

    private static Tones Of(Stream input, string path, string options)
    {
        string[] words = options.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var result = Tool.RunWithInput(input, ["spectrum", path, "--json", .. words]);
        return new(JsonNode.Parse(result.Checked()), result.Error);
    }
}
