namespace Twiddle.Convolutions;

/// <summary>Convolves a fixed filter with one block of a signal at a time. A complex number is two scalars.</summary>
internal interface IBlockFilter<T>
{
    /// <summary>The most outputs, in samples, of one call.</summary>
    int BlockLength { get; }

    /// <summary>Writes the valid part: the window is longer than the output by the filter's span, less one sample.</summary>
    void Apply(ReadOnlySpan<T> window, Span<T> output);
}
