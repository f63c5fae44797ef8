using System.Numerics;
using System.Runtime.CompilerServices;

namespace Twiddle.Reference;

/// <summary>
/// The DFT in about 100 bits, sharing nothing with the library. A test holds the fast way to the definition.
/// </summary>
internal static class PreciseDft
{
    public static Wide[] ByDefinition(Complex[] input)
    {
        var (n, roots) = (input.Length, Roots(input.Length));
        var output = new Wide[n];
        for (int k = 0; k < n; k++)
        {
            for (int j = 0; j < n; j++)
                output[k] += roots[(long)j * k % n] * input[j];
        }
        return output;
    }

    /// <summary>By radix 2, with a chirp convolution for other lengths.</summary>
    public static Wide[] Of(Complex[] input)
    {
        int n = input.Length, m = BitOperations.IsPow2(n) ? n : (int)BitOperations.RoundUpToPowerOf2((uint)(2 * n));
        var roots = Roots(m);
        if (m == n)
            return RadixTwo(Array.ConvertAll(input, value => (Wide)value), roots);
        var (chirp, signal, filter) = (Roots(2 * n), new Wide[m], new Wide[m]);
        Wide Chirp(int k) => chirp[(long)k * k % (2 * n)];
        for (int k = 0; k < n; k++)
            (signal[k], filter[k], filter[(m - k) % m]) = (Chirp(k) * input[k], Chirp(k).Conjugate, Chirp(k).Conjugate);
        (signal, filter) = (RadixTwo(signal, roots), RadixTwo(filter, roots));
        for (int k = 0; k < m; k++)
            signal[k] *= filter[k];
        signal = RadixTwo(signal, roots);
        return [.. Enumerable.Range(0, n).Select(k => signal[(m - k) % m] * Chirp(k) * new Complex(1.0 / m, 0))];
    }

    /// <summary>
    /// The sums of the squared error and of the squared size, from which a relative RMS error follows.
    /// </summary>
    public static (double Error, double Size) Squares(IReadOnlyList<Wide> expected, IReadOnlyList<Complex> actual)
    {
        double error = 0, size = 0;
        for (int i = 0; i < actual.Count; i++)
        {
            var (miss, value) = ((expected[i] + -actual[i]).Rounded, expected[i].Rounded);
            error += miss.Real * miss.Real + miss.Imaginary * miss.Imaginary;
            size += value.Real * value.Real + value.Imaginary * value.Imaginary;
        }
        return (error, size);
    }

    public static double Error(IReadOnlyList<Wide> expected, IReadOnlyList<Complex> actual) =>
        Squares(expected, actual) is var (error, size) ? Math.Sqrt(error / size) : 0;

    /// <summary>
    /// exp(-2πi·k/n) for each k &lt; n. The first comes from Newton's method on z^n = 1, and the others are its powers.
    /// </summary>
    public static Wide[] Roots(int n)
    {
        Wide root = Complex.FromPolarCoordinates(1, -2 * Math.PI / n);
        for (int step = 0; step < 3; step++)
        {
            Wide power = Complex.One, square = root;
            for (int bits = n; bits > 0; bits >>= 1, square *= square)
                power = (bits & 1) == 0 ? power : power * square;
            root += root * ((power + -Complex.One).Rounded / -n);
        }
        var roots = new Wide[n];
        roots[0] = Complex.One;
        for (int k = 1; k < n; k++)
            roots[k] = roots[k - 1] * root;
        return roots;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Wide[] RadixTwo(Wide[] data, Wide[] roots)
    {
        var other = new Wide[data.Length];
        for (int half = data.Length / 2, stride = half; stride >= 1; stride /= 2, (data, other) = (other, data))
        {
            for (int start = 0; start < half; start += stride)
            {
                for (int i = start; i < start + stride; i++)
                {
                    var (even, odd) = (data[start + i], data[start + i + stride] * roots[start]);
                    (other[i], other[i + half]) = (even + odd, even + odd.Negated);
                }
            }
        }
        return data;
    }
}

/// <summary>A complex number whose parts are each the sum of two doubles.</summary>
internal readonly record struct Wide(Wide.Part Real, Wide.Part Imaginary)
{
    public Complex Rounded => new(Real.High, Imaginary.High);

    public Wide Conjugate => new(Real, -Imaginary);

    public Wide Negated => new(-Real, -Imaginary);

    public static implicit operator Wide(Complex value) => new(new(value.Real, 0), new(value.Imaginary, 0));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide operator +(Wide a, Wide b) => new(a.Real + b.Real, a.Imaginary + b.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide operator *(Wide a, Wide b) =>
        new(a.Real * b.Real + -(a.Imaginary * b.Imaginary), a.Real * b.Imaginary + a.Imaginary * b.Real);

    internal readonly record struct Part(double High, double Low)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Part operator -(Part a) => new(-a.High, -a.Low);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Part operator +(Part a, Part b)
        {
            double sum = a.High + b.High, taken = sum - a.High;
            return Joined(sum, a.High - (sum - taken) + (b.High - taken) + a.Low + b.Low);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Part operator *(Part a, Part b)
        {
            double product = a.High * b.High;
            double lost = Math.FusedMultiplyAdd(a.High, b.High, -product);
            return Joined(product, lost + a.High * b.Low + a.Low * b.High);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Part Joined(double large, double small) => new(large + small, small - (large + small - large));
    }
}
