using System.Numerics;
using System.Runtime.CompilerServices;
using Twiddle.Jobs;

namespace Twiddle.Convolutions;

internal enum Combination
{
    Linear,
    Circular,
    Correlation,
}

/// <summary>
/// The checked way into a convolution, in one precision. A sample is a <typeparamref name="T"/> or a complex pair of
/// them.
/// </summary>
internal static unsafe class Convolver<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public static TSample[] Linear<TSample>(
        ReadOnlySpan<TSample> a,
        ReadOnlySpan<int> shapeA,
        ReadOnlySpan<TSample> b,
        ReadOnlySpan<int> shapeB,
        ConvolutionMode mode)
        where TSample : unmanaged => ToArray(Combination.Linear, a, shapeA, b, shapeB, mode);

    public static TSample[] Correlate<TSample>(
        ReadOnlySpan<TSample> a,
        ReadOnlySpan<int> shapeA,
        ReadOnlySpan<TSample> b,
        ReadOnlySpan<int> shapeB,
        ConvolutionMode mode)
        where TSample : unmanaged => ToArray(Combination.Correlation, a, shapeA, b, shapeB, mode);

    public static TSample[] Circular<TSample>(
        ReadOnlySpan<TSample> a, ReadOnlySpan<int> shapeA, ReadOnlySpan<TSample> b, ReadOnlySpan<int> shapeB)
        where TSample : unmanaged => ToArray(Combination.Circular, a, shapeA, b, shapeB, mode: null);

    public static void Write<TSample>(
        Combination kind,
        ReadOnlySpan<TSample> a,
        ReadOnlySpan<int> shapeA,
        ReadOnlySpan<TSample> b,
        ReadOnlySpan<int> shapeB,
        Span<TSample> destination,
        ConvolutionOptions? options)
        where TSample : unmanaged
    {
        options ??= ConvolutionOptions.Default;
        if (options.Threads < 1)
            throw new ArgumentOutOfRangeException(
                nameof(options), $"Threads must be at least 1, not {options.Threads}.");
        if (options.Method is < ConvolutionMethod.Automatic or > ConvolutionMethod.Fft)
            throw new ArgumentOutOfRangeException(nameof(options), "Method must be Automatic, Direct or Fft.");
        if (kind == Combination.Circular && options.Mode != ConvolutionMode.Full)
            throw new ArgumentException("A circular convolution has no Mode to choose.", nameof(options));
        ConvolutionMode? mode = kind == Combination.Circular ? null : options.Mode;
        Scalars.RequireLength(
            destination.Length, KeptPart.Check(a.Length, shapeA, b.Length, shapeB, mode), nameof(destination));
        Scalars.RequireApart(a, destination, nameof(destination));
        Scalars.RequireApart(b, destination, nameof(destination));
        Run(kind, a, shapeA, b, shapeB, mode, destination, options);
    }

    private static TSample[] ToArray<TSample>(
        Combination kind,
        ReadOnlySpan<TSample> a,
        ReadOnlySpan<int> shapeA,
        ReadOnlySpan<TSample> b,
        ReadOnlySpan<int> shapeB,
        ConvolutionMode? mode)
        where TSample : unmanaged
    {
        var result = GC.AllocateUninitializedArray<TSample>(KeptPart.Check(a.Length, shapeA, b.Length, shapeB, mode));
        Run(kind, a, shapeA, b, shapeB, mode, result, ConvolutionOptions.Default);
        return result;
    }

    [SkipLocalsInit]
    private static void Run<TSample>(
        Combination kind,
        ReadOnlySpan<TSample> a,
        ReadOnlySpan<int> shapeA,
        ReadOnlySpan<TSample> b,
        ReadOnlySpan<int> shapeB,
        ConvolutionMode? mode,
        Span<TSample> result,
        ConvolutionOptions options)
        where TSample : unmanaged
    {
        int parts = sizeof(TSample) / sizeof(T);
        bool isASignal = a.Length >= b.Length;
        Span<ConvolutionAxis> axes = stackalloc ConvolutionAxis[BlockShape.MostAxes];
        int rank = KeptPart.ListAxes(shapeA, shapeB, mode, isASignal, axes);
        var tiles = stackalloc TileAxis[rank];
        var method = new TileChoice<T>(parts).Choose(axes[..rank], options.Method, new(tiles, rank));
        bool isDirect = method == ConvolutionMethod.Direct;

        void Convolve(T* first, T* second, T* output)
        {
            T* signal = isASignal ? first : second, taps = isASignal ? second : first;
            new TiledConvolution<T>(tiles, rank, parts, isDirect, signal, taps, output).Run(options);
            if (isDirect)
                new UnpaddedSums<T>(new(tiles, rank), parts, signal, taps).Mend(output);
        }

        fixed (TSample* first = a, second = b, output = result)
        {
            if (kind != Combination.Correlation)
            {
                Convolve((T*)first, (T*)second, (T*)output);
                return;
            }
            using var reversed = new Workspace((long)b.Length * sizeof(TSample));
            Reverse(b, new(reversed.Start, b.Length));
            Convolve((T*)first, (T*)reversed.Start, (T*)output);
        }
    }

    /// <summary>Reverses and conjugates. Reversing a row-major array reverses each of its axes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Reverse<TSample>(ReadOnlySpan<TSample> samples, Span<TSample> reversed)
        where TSample : unmanaged
    {
        if (sizeof(TSample) == sizeof(T))
        {
            samples.CopyTo(reversed);
            reversed.Reverse();
            return;
        }
        for (int i = 0; i < samples.Length; i++)
        {
            var (real, imaginary) = Unsafe.BitCast<TSample, ComplexPair<T>>(samples[^(i + 1)]);
            reversed[i] = Unsafe.BitCast<ComplexPair<T>, TSample>(new(real, -imaginary));
        }
    }
}
