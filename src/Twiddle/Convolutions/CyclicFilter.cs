using System.Numerics;

namespace Twiddle.Convolutions;

/// <summary>
/// Circular convolution with a fixed filter, by the convolution theorem. As a block filter it is overlap-save: the outputs that
/// wrapped round are dropped.
/// </summary>
internal sealed class CyclicFilter<T> : IBlockFilter<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly ScalarTransform<T> transform;
    private readonly T[] response, bins, samples;

    /// <summary>The filter is padded with zeros to the size of the shape.</summary>
    public CyclicFilter(ReadOnlySpan<T> filter, int[] shape, bool isComplex)
    {
        transform = new(shape, isComplex);
        (response, bins, samples) = (new T[transform.BinScalars], new T[transform.BinScalars], new T[transform.SampleScalars]);
        transform.Forward(Padded(filter), response);
        BlockLength = (samples.Length - filter.Length) / (isComplex ? 2 : 1) + 1;
    }

    public int BlockLength { get; }

    /// <summary>The result is valid until the next call.</summary>
    public ReadOnlySpan<T> Convolve(ReadOnlySpan<T> signal)
    {
        transform.Forward(Padded(signal), bins);
        Pointwise.MultiplyComplex<T>(bins, response);
        transform.Inverse(bins, samples);
        return samples;
    }

    public void Apply(ReadOnlySpan<T> window, Span<T> output) => Convolve(window)[(window.Length - output.Length)..window.Length].CopyTo(output);

    private ReadOnlySpan<T> Padded(ReadOnlySpan<T> values)
    {
        if (values.Length == samples.Length)
            return values;
        values.CopyTo(samples);
        samples.AsSpan(values.Length).Clear();
        return samples;
    }
}
