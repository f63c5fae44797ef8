using System.Numerics;
using System.Runtime.CompilerServices;
using Twiddle.Jobs;
using Twiddle.Planning;

namespace Twiddle;

/// <summary>
/// The analytic signal, as <c>scipy.signal.hilbert</c> gives it: its magnitude is a real signal's envelope, and its
/// angle the phase.
/// </summary>
public static class Hilbert
{
    /// <summary>The samples plus i times their Hilbert transform. The signal is taken as periodic.</summary>
    public static Complex[] AnalyticSignal(ReadOnlySpan<double> samples) =>
        ToArray<double, Complex>(samples);

    /// <inheritdoc cref="AnalyticSignal(ReadOnlySpan{double})"/>
    public static ComplexF[] AnalyticSignal(ReadOnlySpan<float> samples) =>
        ToArray<float, ComplexF>(samples);

    /// <summary>
    /// Writes the analytic signal to a span of the same length. A call that repeats an earlier length allocates
    /// nothing.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// A length is wrong, or the destination overlaps an input. Nothing is written.
    /// </exception>
    public static void AnalyticSignal(ReadOnlySpan<double> samples, Span<Complex> destination) =>
        Write(samples, destination);

    /// <inheritdoc cref="AnalyticSignal(ReadOnlySpan{double}, Span{Complex})"/>
    public static void AnalyticSignal(ReadOnlySpan<float> samples, Span<ComplexF> destination) =>
        Write(samples, destination);

    private static TComplex[] ToArray<T, TComplex>(ReadOnlySpan<T> samples)
        where T : unmanaged
        where TComplex : unmanaged
    {
        var result = new TComplex[samples.Length];
        Write<T, TComplex>(samples, result);
        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe void Write<T, TComplex>(ReadOnlySpan<T> samples, Span<TComplex> destination)
        where T : unmanaged
        where TComplex : unmanaged
    {
        Problem.Checked(samples.Length, nameof(samples));
        Scalars.RequireLength(destination.Length, samples.Length, nameof(destination));
        Scalars.RequireApart(samples, destination, nameof(destination));
        var code = JobCode.For<T, QuarterTurn>(new(samples.Length));
        fixed (T* real = samples)
        fixed (TComplex* result = destination)
        {
            // The imaginary parts wait in the second half, which the pairs reach only after reading it.
            T* imaginary = (T*)result + samples.Length;
            code.Run(real, imaginary);
            for (int i = 0; i < samples.Length; i++)
                ((ComplexPair<T>*)result)[i] = new(real[i], imaginary[i]);
        }
    }

    /// <summary>
    /// Turns every positive frequency by -i. The bins 0 and n/2 become imaginary, and the real inverse drops them, as
    /// it should.
    /// </summary>
    private readonly record struct QuarterTurn(int Length) : IJob
    {
        public bool TakesReals => true;

        public bool GivesReals => true;

        public bool IsOneOff => true;

        public Formula Write(JobPlanner planner) =>
            planner.Dft(isComplex: false, [Length], isInverse: true)
            * Scale(Length / 2 + 1, -Scalar.ImaginaryOne * Scalar.Ratio(1, Length))
            * planner.Dft(isComplex: false, [Length]);
    }
}
