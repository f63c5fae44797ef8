using System.Diagnostics;
using System.Numerics;
using System.Runtime.InteropServices;
using MathNet.Numerics.IntegralTransforms;

namespace Twiddle.Bench;

/// <summary>
/// The managed libraries beside FFTW. They work in place, so each call copies the input first, and the copy's time is
/// taken off.
/// </summary>
internal static class LibrariesSection
{
    /// <summary>How many times FFTW's error the other libraries may have.</summary>
    private const double OthersSlack = 1e4;

    private static readonly int[] Lengths = [64, 256, 1024, 4096, 16384, 65536, 1 << 20, 1000, 1009, 44100];

    public static void Run(string[] words)
    {
        Report.Table(
            "Time over FFTW's, complex double. "
            + "Twiddle has a default plan, and `Fft.Forward` has been in use for a second.",
            "Length", "FFTW", "Twiddle", "Fft.Forward", "FftFlat", "Math.NET");
        MathNet.Numerics.Control.UseSingleThread();
        foreach (int n in Lengths.Where(n => Report.Selects(words, $"{n}")))
            Measure(n);
    }

    private static void Measure(int n)
    {
        var shape = Case.Complex("", n);
        var arrays = new Arrays<double>(shape, 0);
        using var fftw = arrays.PlanFftw();
        double[] expected = arrays.Expected(fftw);
        Action<int> InPlace(Action<Span<Complex>> transform) => times =>
        {
            for (int i = 0; i < times; i++)
            {
                arrays.Input.CopyTo(arrays.Output);
                transform(MemoryMarshal.Cast<double, Complex>(arrays.Output));
            }
        };

        // Math.NET takes only whole arrays, which costs two more copies.
        var whole = new Complex[n];
        void ByMathNet(Span<Complex> data)
        {
            data.CopyTo(whole);
            Fourier.Forward(whole, FourierOptions.Matlab);
            whole.CopyTo(data);
        }

        var plan = arrays.Caller(shape.Plan<double>(Effort.Estimate));
        var oneCall = InPlace(data => Fft.Forward(data));
        var mathNet = InPlace(ByMathNet);
        var flat = int.IsPow2(n) ? InPlace(new FftFlat.FastFourierTransform(n).Forward) : null;
        arrays.Check(plan, expected, "Twiddle");
        arrays.Check(oneCall, expected, "Fft.Forward");
        arrays.Check(mathNet, expected, "Math.NET", OthersSlack);
        if (flat is not null)
            arrays.Check(flat, expected, "FftFlat", OthersSlack);
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < 1;)
            oneCall(1);

        Action<int>[] contenders = [fftw.Run, InPlace(_ => { }), plan, oneCall, mathNet];
        double[] times = Race.Run(flat is null ? contenders : [.. contenders, flat]);
        string Ratio(int index, int copies) => $"{(times[index] - copies * times[1]) / times[0]:G3}";
        string ofFlat = flat is null ? "" : Ratio(5, 1);
        Report.Row($"{n}", Report.Time(times[0]), Ratio(2, 0), Ratio(3, 1), ofFlat, Ratio(4, 3));
    }
}
