using System.Numerics;
using System.Runtime.CompilerServices;
using Twiddle;
using Twiddle.Bench;
using Twiddle.Reference;

// Times a Native AOT binary for the baseline against FFTW, with lengths that it learns only when it runs.
// Arguments select the rows whose names contain one of them.
const double MeanTarget = 0.5, WorstTarget = 0.9;
if (RuntimeFeature.IsDynamicCodeCompiled || Fftw.Double is null || Fftw.Single is null)
{
    Console.Error.WriteLine("This needs FFTW, and is to be run as the binary that dotnet publish makes.");
    return 2;
}

Case[] cases =
[
    .. ((int[])[16, 32, 64, 100, 256]).Select(length => Case.Complex("Short complex", length)),
    .. ((int[])[1000, 1024, 4096, 16384, 44100, 65536, 262144]).Select(length => Case.Complex("Long complex", length)),
    .. ((int[])[64, 256, 1000, 4096, 44100]).Select(length => Real("Real", length)),
    .. ((int[])[45, 1001, 3375]).Select(length => Real("Odd real", length)),
    .. ((int[])[17, 31, 127, 1009, 10007]).Select(length => Case.Complex("Prime", length)),
    .. ((int[])[64, 1000, 1024]).Select(length => new Case("DCT-II", $"{length}", "r2r", [length])),
    new("DCT-II blocks", "1024 of 8×8", "r2r", [1024, 8, 8], [1, 2]),
    new("2-D", "64×64", "dft", [64, 64]),
    new("2-D", "256×256", "dft", [256, 256]),
    new("2-D", "real 480×640", "dft_r2c", [480, 640]),
];

Console.WriteLine($"FFTW: {Fftw.Double.Build}, with FFTW_MEASURE.");
Report.Table(
    "The default plan's time over FFTW's, out of place, on ordinary arrays.",
    "Transform", "FFTW, double", "Ratio", "FFTW, float", "Ratio");
var ratios = new List<double>();
foreach (var shape in cases.Where(shape => Report.Selects(args, $"{shape.Group}: {shape.Name};")))
    Report.Row([$"{shape.Group}: {shape.Name}", .. Compare<double>(shape), .. Compare<float>(shape)]);
Report.Table("Over both precisions.", "Geometric mean", "Target", "Worst", "Target");
Report.Row($"{Report.GeometricMean(ratios):F2}", $"{MeanTarget}", $"{ratios.Max():F2}", $"{WorstTarget}");
return 0;

static Case Real(string group, int length) => new(group, $"{length}", "dft_r2c", [length]);

string[] Compare<T>(Case shape)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // The least alignment at which FFTW still uses its vectors.
    var arrays = new Arrays<T>(shape, misalignment: 16);
    using var fftw = arrays.PlanFftw();
    fftw.Run();
    var twiddle = arrays.Caller(shape.Plan<T>(Effort.Estimate));
    arrays.Check(twiddle, arrays.Output.ToArray(), "Twiddle");
    double[] seconds = Race.Run(twiddle, fftw.Run);
    ratios.Add(seconds[0] / seconds[1]);
    return [Report.Time(seconds[1]), $"{ratios[^1]:F2}"];
}
