namespace Twiddle;

/// <summary>The part of a linear convolution that is returned, as in <c>scipy.signal.convolve</c>.</summary>
public enum ConvolutionMode
{
    /// <summary>All of it: n + m - 1 entries.</summary>
    Full,

    /// <summary>The middle, as long as the first input.</summary>
    Same,

    /// <summary>The entries for which one input lies wholly inside the other: |n - m| + 1 of them.</summary>
    Valid,
}
