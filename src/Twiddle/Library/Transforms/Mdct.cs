using System.Numerics;
using Twiddle.Planning;
using Twiddle.Plans;

namespace Twiddle;

/// <summary>
/// The modified discrete cosine transform: n coefficients of 2n samples, y[k] = 2·Σ x[j]·cos(π·(2j+1+n)(2k+1)/4n).
/// The inverse of one frame is aliased. Frames that overlap by half add up to the signal, if each is windowed before
/// the transform and after the inverse by a symmetric window with w[j]² + w[j+n]² = 1.
/// </summary>
public static class Mdct
{
    /// <summary>The coefficients of one frame.</summary>
    /// <exception cref="ArgumentException">There are not twice as many samples as coefficients.</exception>
    public static void Forward(
        ReadOnlySpan<double> samples, Span<double> coefficients,
        Normalization normalization = Normalization.Backward) =>
        new OneCall<double>(Kind.Lapped, normalization, isInverse: false).For(samples.Length, nameof(samples))
            .Run(samples, coefficients, nameof(samples), nameof(coefficients));

    /// <summary>One frame from its coefficients, to be windowed and added to its neighbours.</summary>
    /// <exception cref="ArgumentException">There are not twice as many samples as coefficients.</exception>
    public static void Inverse(
        ReadOnlySpan<double> coefficients, Span<double> samples,
        Normalization normalization = Normalization.Backward) =>
        new OneCall<double>(Kind.Lapped, normalization, isInverse: true).For(samples.Length, nameof(samples))
            .Run(coefficients, samples, nameof(coefficients), nameof(samples));

    /// <summary>The coefficients of one frame.</summary>
    /// <exception cref="ArgumentException">There are not twice as many samples as coefficients.</exception>
    public static void Forward(
        ReadOnlySpan<float> samples, Span<float> coefficients,
        Normalization normalization = Normalization.Backward) =>
        new OneCall<float>(Kind.Lapped, normalization, isInverse: false).For(samples.Length, nameof(samples))
            .Run(samples, coefficients, nameof(samples), nameof(coefficients));

    /// <summary>One frame from its coefficients, to be windowed and added to its neighbours.</summary>
    /// <exception cref="ArgumentException">There are not twice as many samples as coefficients.</exception>
    public static void Inverse(
        ReadOnlySpan<float> coefficients, Span<float> samples,
        Normalization normalization = Normalization.Backward) =>
        new OneCall<float>(Kind.Lapped, normalization, isInverse: true).For(samples.Length, nameof(samples))
            .Run(coefficients, samples, nameof(coefficients), nameof(samples));

    /// <summary>Makes a plan for frames of one length.</summary>
    /// <param name="length">The samples in a frame: twice the number of coefficients.</param>
    /// <param name="options">The options, or null for the defaults.</param>
    /// <exception cref="ArgumentException">The length is odd, or it or an option is out of range.</exception>
    public static MdctPlan<T> Plan<T>(int length, PlanOptions? options = null)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        KeptPlans.Get<T, MdctPlan<T>>(
            Kind.Lapped, [Problem.Checked(length)], options, (kind, problem) => new(kind, problem));
}
