using System.Numerics;
using System.Runtime.InteropServices;
using MathNet.Numerics.IntegralTransforms;

namespace Twiddle.Bench;

/// <summary>The managed libraries beside FFTW. They work in place, so each call copies the input first, and the copy's time is taken off.</summary>
internal static class LibrariesSection
{
    public static void Run(string[] words)
    {
        Report.Table("Time over FFTW's, complex double. Twiddle has a default plan; Fft.Forward has been in use for a second, and so is specialised.", "Length", "FFTW", "Twiddle", "Fft.Forward", "FftFlat", "Math.NET");
        MathNet.Numerics.Control.UseSingleThread();
        foreach (int n in new[] { 64, 256, 1024, 4096, 16384, 65536, 1 << 20, 1000, 1009, 44100 }.Where(n => Report.Selects(words, $"{n}")))
        {
            var shape = Case.Complex("", n);
            var arrays = new Arrays<double>(shape, 0);
            using var fftw = arrays.PlanFftw();
            fftw.Run();
            double[] expected = arrays.Output.ToArray();
            var (flat, whole) = (int.IsPow2(n) ? new FftFlat.FastFourierTransform(n) : null, new Complex[n]);
            Action<int> InPlace(Action<Span<Complex>> transform) => times =>
            {
                for (int i = 0; i < times; i++)
                {
                    arrays.Copy(1);
                    transform(MemoryMarshal.Cast<double, Complex>(arrays.Output));
                }
            };

            // Math.NET takes only whole arrays, which costs two more copies.
            void MathNet(Span<Complex> data)
            {
                data.CopyTo(whole);
                Fourier.Forward(whole, FourierOptions.Matlab);
                whole.CopyTo(data);
            }

            Action<int>[] contenders = [arrays.Caller(shape.Plan<double>(Effort.Estimate)), InPlace(data => Fft.Forward(data)), InPlace(MathNet), .. flat is null ? [] : new[] { InPlace(flat.Forward) }];
            for (int i = 0; i < contenders.Length; i++)
                arrays.Check(contenders[i], expected, ((string[])["Twiddle", "Fft.Forward", "Math.NET", "FftFlat"])[i], slack: i < 2 ? 1 : 1e4);
            for (var clock = System.Diagnostics.Stopwatch.StartNew(); clock.ElapsedMilliseconds < 1000;)
                contenders[1](1);
            double[] times = Race.Run([fftw.Run, arrays.Copy, .. contenders]);
            string Ratio(int index, int copies) => index < times.Length ? $"{(times[index] - copies * times[1]) / times[0]:G3}" : "";
            Report.Row($"{n}", Report.Time(times[0]), Ratio(2, 0), Ratio(3, 1), Ratio(5, 1), Ratio(4, 3));
        }
    }
}
