using System.Numerics;
using Twiddle.Jobs;

namespace Twiddle.Convolutions;

/// <summary>
/// Convolves integers by cutting them into digits so small that the convolutions of the digits, done by
/// double-precision FFTs, are off by less than a half and round to the right integers.
/// </summary>
/// <remarks>
/// A transform of length N with unit roundoff u has a relative error of at most η·log₂N, where η is 6.7u for radix 2
/// and twiddles that are good to u (Higham, Accuracy and Stability of Numerical Algorithms, theorem 24.2). Three
/// transforms and a product then leave each entry of x∗y off by at most ‖x‖₂·‖y‖₂·(3η·log₂N + √5·u) to first order
/// (Percival 2003, Math. Comp. 72). The four real products are summed apart, which puts √2·(p + 2)·u in the
/// place of √5·u for a sum of p products. Here η is taken as 8u, one level is added for the real transform's last
/// stage, and the bound is held below a quarter.
/// </remarks>
internal static unsafe class ExactConvolution
{
    private const double Roundoff = 1.0 / (1L << 53), ErrorPerLevel = 8 * Roundoff, LargestError = 0.25;
    private const int LongestDirect = 48, WidestDigit = 24;

    public static Int128[] Of(ReadOnlySpan<long> a, ReadOnlySpan<long> b)
    {
        if (a.IsEmpty || b.IsEmpty)
            throw new ArgumentException(
                "An input of a convolution must not be empty.", a.IsEmpty ? nameof(a) : nameof(b));
        var sums = new Sums(KeptPart.Check([a.Length], [b.Length], ConvolutionMode.Full));
        if (Math.Min(a.Length, b.Length) > LongestDirect)
            AddByDigits(a, b, sums);
        else
        {
            for (int i = 0; i < a.Length; i++)
            {
                for (int j = 0; j < b.Length; j++)
                    sums.Add(i + j, Math.BigMul(a[i], b[j]), (double)a[i] * b[j]);
            }
        }
        return sums.Checked();
    }

    private static void AddByDigits(ReadOnlySpan<long> a, ReadOnlySpan<long> b, Sums sums)
    {
        int size = (int)BitOperations.RoundUpToPowerOf2((uint)sums.Length), bitsA = Bits(a);
        int bitsB = Bits(b), width = WidestDigit;
        // One bit more than the value has leaves room for the carry out of the digit below.
        int Digits(int bits) => bits / width + 1;
        while (ErrorBound(a.Length, b.Length, size, width, Math.Min(Digits(bitsA), Digits(bitsB))) >= LargestError)
            width--;

        var shape = new BlockShape(isComplex: false, size);
        int pitch = SpectrumSum<double>.PitchFor(shape.Bins);
        BufferLayout layout = default;
        long offsetA = layout.Add<double>((long)Digits(bitsA) * pitch);
        long offsetB = layout.Add<double>((long)Digits(bitsB) * pitch);
        long totalOffset = layout.Add<double>(pitch), entriesOffset = layout.Add<double>(size);
        using var workspace = new Workspace(layout.Bytes);
        double* total = (double*)(workspace.Start + totalOffset), entries = (double*)(workspace.Start + entriesOffset);
        SpectrumList<double> spectraA = new((nint)(workspace.Start + offsetA), Digits(bitsA), pitch);
        SpectrumList<double> spectraB = new((nint)(workspace.Start + offsetB), Digits(bitsB), pitch);
        TransformDigits(a, width, shape, entries, spectraA);
        TransformDigits(b, width, shape, entries, spectraB);

        var inverse = JobCode.For<double, BlockFromSpectrum>(new(shape, Kept: size) { IsOneOff = true });
        for (int place = 0; place < spectraA.Count + spectraB.Count - 1; place++)
        {
            int lowestA = Math.Max(0, place - spectraB.Count + 1);
            int terms = Math.Min(place, spectraA.Count - 1) - lowestA + 1;
            Scalars.Clear(total, pitch);
            new SpectrumSum<double>(spectraB, place - lowestA, spectraA[lowestA], terms, total, 0, pitch).Add();
            inverse.Run(total, entries);
            int shift = place * width;
            double scale = Math.ScaleB(1, shift);
            for (int k = 0; k < sums.Length; k++)
            {
                double whole = Math.Round(entries[k]);
                if (!(Math.Abs(entries[k] - whole) <= LargestError))
                    throw new InvalidOperationException(
                        "A transform was less accurate than its bound, so the convolution would not be exact.");
                sums.Add(k, shift < 128 ? (Int128)(long)whole << shift : 0, whole * scale);
            }
        }
    }

    // A place sums this many products of two digit sequences, whose entries are at most 2^(width - 1).
    private static double ErrorBound(int lengthA, int lengthB, int size, int width, int products) =>
        products * Math.Sqrt((double)lengthA * lengthB) * Math.ScaleB(1, 2 * width - 2)
        * (3 * ErrorPerLevel * (Math.Log2(size) + 1) + Math.Sqrt(2) * (products + 2) * Roundoff);

    /// <summary>The bits of the widest value, with its sign.</summary>
    private static int Bits(ReadOnlySpan<long> values)
    {
        long all = 0;
        foreach (long value in values)
            all |= value ^ value >> 63;
        return 65 - (int)long.LeadingZeroCount(all);
    }

    // Digits from -2^(width - 1) to 2^(width - 1), lowest first. The last takes what is left.
    private static void TransformDigits(
        ReadOnlySpan<long> values, int width, BlockShape shape, double* digits, SpectrumList<double> spectra)
    {
        long[] rest = values.ToArray();
        var forward = JobCode.For<double, BlockSpectrum>(new(shape, IsScaled: false) { IsOneOff = true });
        Scalars.Clear(digits, shape.Samples);
        Scalars.Clear(spectra[0], (long)spectra.Count * spectra.Pitch);
        for (int place = 0; place < spectra.Count; place++)
        {
            for (int i = 0; i < rest.Length; i++)
            {
                long digit = place == spectra.Count - 1 ? rest[i] : rest[i] << 64 - width >> 64 - width;
                digits[i] = digit;
                rest[i] = (rest[i] >> width) + (digit < 0 ? 1 : 0);
            }
            forward.Run(digits, spectra[place]);
        }
    }

    /// <summary>
    /// Sums modulo 2^128, each with an estimate in floating point. Partial sums may wrap round and come back; only
    /// where the final one has wrapped is it 2^128 or more away from its estimate.
    /// </summary>
    private sealed class Sums(int length)
    {
        private readonly Int128[] wrapped = new Int128[length];
        private readonly double[] estimates = new double[length];

        public int Length => length;

        public void Add(int index, Int128 term, double estimate)
        {
            wrapped[index] += term;
            estimates[index] += estimate;
        }

        public Int128[] Checked()
        {
            double halfRange = (double)Int128.MaxValue;
            for (int i = 0; i < length; i++)
            {
                if (Math.Abs(estimates[i] - (double)wrapped[i]) > halfRange)
                    throw new OverflowException($"Entry {i} of the exact convolution does not fit 128 bits.");
            }
            return wrapped;
        }
    }
}
