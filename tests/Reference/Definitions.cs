using System.Numerics;

namespace Twiddle.Reference;

/// <summary>
/// Each kind of 1-D transform as scipy defines it, in higher precision: as a part of a longer DFT of the zero-padded
/// samples.
/// </summary>
internal static class Definitions
{
    public static Complex[] Along(string kind, int type, Complex[] x, Normalization normalization)
    {
        int n = x.Length, period = kind is not ("dct" or "dst") ? n : PeriodOf(isSine: kind == "dst", type, n);
        double scale = normalization switch
        {
            Normalization.Backward => 1,
            Normalization.Ortho => 1 / Math.Sqrt(period),
            _ => 1.0 / period,
        };
        if (kind is not ("dct" or "dst"))
            return [.. Dft(x).Select(bin => (kind == "hartley" ? bin.Real - bin.Imaginary : bin) * scale)];

        // Sample j stands at a time, and bin k at a frequency, in half steps. Those at 0 or at half the period count
        // once.
        int whole = kind == "dst" ? 2 : 0;
        int Time(int j) => 2 * j + (type is 2 or 4 or 6 or 8 ? 1 : whole);
        int Frequency(int k) => 2 * k + (type is 3 or 4 or 7 or 8 ? 1 : whole);
        bool isOrtho = normalization == Normalization.Ortho;
        var padded = new Complex[4 * period];
        for (int j = 0; j < n; j++)
            padded[Time(j)] = x[j] * (Time(j) % period != 0 ? 2 : isOrtho ? Math.Sqrt(2) : 1);
        var bins = Dft(padded);
        double Part(int f) => kind == "dst" ? -bins[f].Imaginary : bins[f].Real;
        double Divisor(int f) => isOrtho && f % period == 0 ? Math.Sqrt(2) : 1;
        return [.. Enumerable.Range(0, n).Select(Frequency).Select(f => (Complex)(Part(f) * scale / Divisor(f)))];
    }

    /// <summary>The period of the signal of which a cosine or sine transform of n points is the DFT.</summary>
    public static int PeriodOf(bool isSine, int type, int n) => (isSine, type) switch
    {
        (false, 1) => 2 * n - 2,
        (true, 1) => 2 * n + 2,
        (_, 2 or 3 or 4) => 2 * n,
        (false, 5 or 6 or 7) or (true, 8) => 2 * n - 1,
        _ => 2 * n + 1,
    };

    public static Complex[] Dft(Complex[] x) => Array.ConvertAll(PreciseDft.Of(x), bin => bin.Rounded);
}
