using System.Numerics;

namespace Twiddle.Samples;

/// <summary>
/// Differentiates a periodic function by multiplying each bin by iω. For a smooth one, few points reach full precision.
/// </summary>
internal static class SpectralDerivative
{
    public static void Run()
    {
        const int N = 32;
        const double Period = 2 * Math.PI;
        double[] x = [.. Enumerable.Range(0, N).Select(i => Period * i / N)];
        double[] values = [.. x.Select(at => Math.Exp(Math.Sin(at)))];

        Complex[] bins = Fft.ForwardReal(values);
        double[] frequencies = Fft.RealFrequencies(N, sampleRate: N / Period);
        for (int k = 0; k < bins.Length; k++)
            bins[k] *= new Complex(0, 2 * Math.PI * frequencies[k]);
        double[] derivative = Fft.InverseReal(bins, N);

        double error = Enumerable.Range(0, N).Max(i => Math.Abs(derivative[i] - Math.Cos(x[i]) * values[i]));
        Console.WriteLine($"Derivative of exp(sin x) from {N} points, largest error: {error:0.0e0}");
    }
}
