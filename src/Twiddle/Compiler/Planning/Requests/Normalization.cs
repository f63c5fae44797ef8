namespace Twiddle;

/// <summary>
/// Which of a transform and its inverse is scaled. The names and meanings are those of numpy and scipy.
/// </summary>
public enum Normalization
{
    /// <summary>The forward transform is unscaled, and the inverse is scaled by 1/n.</summary>
    Backward,

    /// <summary>Both are scaled by 1/√n, so that each keeps the signal's energy.</summary>
    Ortho,

    /// <summary>The forward transform is scaled by 1/n, and the inverse is unscaled.</summary>
    Forward,
}
