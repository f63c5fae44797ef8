using System.Numerics;
using Twiddle.Reference;

namespace Twiddle.Bench;

/// <summary>
/// The relative RMS error on uniform random input, against a transform in about 100 bits. The target is 1.5 times
/// FFTW's.
/// </summary>
internal static class AccuracySection
{
    public static void Run(string[] words)
    {
        Report.Table(
            "Relative RMS error of default plans.",
            "Transform", "Twiddle, double", "FFTW, double", "Twiddle, float", "FFTW, float");
        Case[] cases =
        [
            .. new[] { 1000, 1009, 1024, 10007, 20000, 48000, 65536, 65537, 1 << 20 }.Select(n => Case.Complex("", n)),
            new("", "real 20000", "dft_r2c", [20000]), new("", "real 19683", "dft_r2c", [19683]),
            new("", "DCT-II 20000", "r2r", [20000]),
        ];
        foreach (var shape in cases.Where(shape => Report.Selects(words, shape.Name)))
        {
            var arrays = new Arrays<double>(shape, 0);
            arrays.Fill();
            var expected = Expected(shape, arrays.Input.ToArray());
            Report.Row([shape.Name, .. Errors<double>(shape, expected), .. Errors<float>(shape, expected)]);
        }
    }

    /// <summary>
    /// A DCT-II is the DFT of four times the length, with the samples at the odd places and mirrored.
    /// </summary>
    private static Wide[] Expected(Case shape, double[] input) => PreciseDft.Of(shape.Kind switch
    {
        "dft" => [.. input.Chunk(2).Select(pair => new Complex(pair[0], pair[1]))],
        "dft_r2c" => Array.ConvertAll(input, value => (Complex)value),
        _ => [.. input.Concat(Enumerable.Reverse(input)).SelectMany(value => new Complex[] { 0, value })],
    });

    private static string[] Errors<T>(Case shape, Wide[] expected)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var arrays = new Arrays<T>(shape, 0);
        using var fftw = arrays.PlanFftw();
        string ErrorOf(Action<int> contender)
        {
            contender(1);
            var parts = arrays.Output.ToArray().Select(double.CreateTruncating).Chunk(shape.Kind == "r2r" ? 1 : 2);
            Complex[] actual = [.. parts.Select(part => new Complex(part[0], part.ElementAtOrDefault(1)))];
            return $"{PreciseDft.Error(expected, actual):0.0e0}";
        }

        return [ErrorOf(arrays.Caller(shape.Plan<T>(Effort.Estimate))), ErrorOf(fftw.Run)];
    }
}
