using System.Numerics;

namespace Twiddle;

/// <summary>
/// Runs plans on complex spans of their own precision. A wrong length, or spans that partly overlap, throw an
/// <see cref="ArgumentException"/> before anything is written. An input that is not also the output keeps its bits.
/// </summary>
public static class PlanExtensions
{
    /// <summary>The forward transform. The two spans may be the same.</summary>
    public static void Forward(this FftPlan<double> plan, ReadOnlySpan<Complex> input, Span<Complex> output) =>
        Given(plan).ForwardDirection.Run(input, output);

    /// <summary>The forward transform, in place.</summary>
    public static void Forward(this FftPlan<double> plan, Span<Complex> data) =>
        Given(plan).ForwardDirection.Run<Complex, Complex>(data, data, nameof(data), nameof(data));

    /// <summary>The inverse transform. The two spans may be the same.</summary>
    public static void Inverse(this FftPlan<double> plan, ReadOnlySpan<Complex> input, Span<Complex> output) =>
        Given(plan).InverseDirection.Run(input, output);

    /// <summary>The inverse transform, in place.</summary>
    public static void Inverse(this FftPlan<double> plan, Span<Complex> data) =>
        Given(plan).InverseDirection.Run<Complex, Complex>(data, data, nameof(data), nameof(data));

    /// <summary>The bins of real samples.</summary>
    public static void Forward(this RealFftPlan<double> plan, ReadOnlySpan<double> samples, Span<Complex> bins) =>
        Given(plan).ForwardDirection.Run(samples, bins, nameof(samples), nameof(bins));

    /// <summary>Real samples from their bins. The imaginary parts of bins that must be real are ignored.</summary>
    public static void Inverse(this RealFftPlan<double> plan, ReadOnlySpan<Complex> bins, Span<double> samples) =>
        Given(plan).InverseDirection.Run(bins, samples, nameof(bins), nameof(samples));

    /// <summary>Applies the formula. The two spans may start at the same place.</summary>
    public static void Apply(this CompiledFormula<double> formula, ReadOnlySpan<Complex> input, Span<Complex> output) =>
        Given(formula).Direction.Run(input, output);

    /// <summary>The forward transform. The two spans may be the same.</summary>
    public static void Forward(this FftPlan<float> plan, ReadOnlySpan<ComplexF> input, Span<ComplexF> output) =>
        Given(plan).ForwardDirection.Run(input, output);

    /// <summary>The forward transform, in place.</summary>
    public static void Forward(this FftPlan<float> plan, Span<ComplexF> data) =>
        Given(plan).ForwardDirection.Run<ComplexF, ComplexF>(data, data, nameof(data), nameof(data));

    /// <summary>The inverse transform. The two spans may be the same.</summary>
    public static void Inverse(this FftPlan<float> plan, ReadOnlySpan<ComplexF> input, Span<ComplexF> output) =>
        Given(plan).InverseDirection.Run(input, output);

    /// <summary>The inverse transform, in place.</summary>
    public static void Inverse(this FftPlan<float> plan, Span<ComplexF> data) =>
        Given(plan).InverseDirection.Run<ComplexF, ComplexF>(data, data, nameof(data), nameof(data));

    /// <summary>The bins of real samples.</summary>
    public static void Forward(this RealFftPlan<float> plan, ReadOnlySpan<float> samples, Span<ComplexF> bins) =>
        Given(plan).ForwardDirection.Run(samples, bins, nameof(samples), nameof(bins));

    /// <summary>Real samples from their bins. The imaginary parts of bins that must be real are ignored.</summary>
    public static void Inverse(this RealFftPlan<float> plan, ReadOnlySpan<ComplexF> bins, Span<float> samples) =>
        Given(plan).InverseDirection.Run(bins, samples, nameof(bins), nameof(samples));

    /// <summary>Applies the formula. The two spans may start at the same place.</summary>
    public static void Apply(
        this CompiledFormula<float> formula, ReadOnlySpan<ComplexF> input, Span<ComplexF> output) =>
        Given(formula).Direction.Run(input, output);

    private static TPlan Given<TPlan>(TPlan plan)
        where TPlan : class
    {
        ArgumentNullException.ThrowIfNull(plan);
        return plan;
    }
}
