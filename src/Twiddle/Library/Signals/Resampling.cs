using System.Numerics;
using Twiddle.Jobs;
using Twiddle.Planning;

namespace Twiddle;

/// <summary>
/// Changes the number of samples in a periodic signal by cutting or padding its spectrum, as
/// <c>scipy.signal.resample</c> does.
/// </summary>
public static class Resampling
{
    /// <summary>The signal at <paramref name="length"/> even steps over the same time.</summary>
    public static double[] Resample(ReadOnlySpan<double> samples, int length) =>
        ToArray<double, double>(samples, length);

    /// <inheritdoc cref="Resample(ReadOnlySpan{double}, int)"/>
    public static float[] Resample(ReadOnlySpan<float> samples, int length) =>
        ToArray<float, float>(samples, length);

    /// <inheritdoc cref="Resample(ReadOnlySpan{double}, int)"/>
    public static Complex[] Resample(ReadOnlySpan<Complex> samples, int length) =>
        ToArray<double, Complex>(samples, length);

    /// <inheritdoc cref="Resample(ReadOnlySpan{double}, int)"/>
    public static ComplexF[] Resample(ReadOnlySpan<ComplexF> samples, int length) =>
        ToArray<float, ComplexF>(samples, length);

    /// <summary>
    /// Fills a span with the signal at even steps over the same time. A call that repeats earlier lengths allocates
    /// nothing.
    /// </summary>
    /// <exception cref="ArgumentException">A span is empty, or the two overlap. Nothing is written.</exception>
    public static void Resample(ReadOnlySpan<double> samples, Span<double> destination) =>
        Write<double, double>(samples, destination);

    /// <inheritdoc cref="Resample(ReadOnlySpan{double}, Span{double})"/>
    public static void Resample(ReadOnlySpan<float> samples, Span<float> destination) =>
        Write<float, float>(samples, destination);

    /// <inheritdoc cref="Resample(ReadOnlySpan{double}, Span{double})"/>
    public static void Resample(ReadOnlySpan<Complex> samples, Span<Complex> destination) =>
        Write<double, Complex>(samples, destination);

    /// <inheritdoc cref="Resample(ReadOnlySpan{double}, Span{double})"/>
    public static void Resample(ReadOnlySpan<ComplexF> samples, Span<ComplexF> destination) =>
        Write<float, ComplexF>(samples, destination);

    private static TSample[] ToArray<T, TSample>(ReadOnlySpan<TSample> samples, int length)
        where TSample : unmanaged
    {
        var result = new TSample[Problem.Checked(length)];
        Write<T, TSample>(samples, result);
        return result;
    }

    private static unsafe void Write<T, TSample>(ReadOnlySpan<TSample> samples, Span<TSample> destination)
        where TSample : unmanaged
    {
        Problem.Checked(samples.Length, nameof(samples));
        Problem.Checked(destination.Length, nameof(destination));
        Scalars.RequireApart(samples, destination, nameof(destination));
        if (samples.Length == destination.Length)
        {
            samples.CopyTo(destination);
            return;
        }
        var code =
            JobCode.For<T, NewLength>(new(samples.Length, destination.Length, IsComplex: typeof(TSample) != typeof(T)));
        fixed (TSample* from = samples, to = destination)
            code.Run(from, to);
    }

    /// <summary>
    /// Keeps the frequencies that both lengths have. If the shorter length is even, its highest frequency is one bin
    /// there and two, of opposite signs, in the longer: going down adds those two, and going up gives each a half.
    /// </summary>
    private readonly record struct NewLength(int From, int To, bool IsComplex) : IJob
    {
        public bool TakesReals => !IsComplex;

        public bool GivesReals => !IsComplex;

        public bool IsOneOff => true;

        private int Shorter => Math.Min(From, To);

        public Formula Write(JobPlanner planner) =>
            Scale(To, Scalar.Ratio(1, From)) * planner.Dft(IsComplex, [To], isInverse: true)
            * OwnPass(IsComplex ? ComplexBins() : RealBins()) * planner.Dft(IsComplex, [From]);

        private Formula RealBins()
        {
            int kept = Shorter / 2 + 1;
            var weights = Shorter % 2 == 1 ? I(kept) : Sum(I(kept - 1), Scale(1, To < From ? 2 : Scalar.Ratio(1, 2)));
            return I(To / 2 + 1, kept) * OwnPass(weights) * I(kept, From / 2 + 1);
        }

        private Formula ComplexBins()
        {
            // Those from zero up, and those below zero, without the highest of an even length.
            int positive = (Shorter + 1) / 2, negative = (Shorter - 1) / 2;
            List<Formula> blocks = Shorter % 2 == 1
                ? [I(To - negative, From - negative)]
                : [I(positive), Highest(To - positive - negative, From - positive - negative)];
            return Sum(negative == 0 ? blocks : [.. blocks, I(negative)]);
        }

        /// <summary>
        /// From the bins between the kept ones of one length to those of the other. One length has only one.
        /// </summary>
        private static Formula Highest(int rows, int columns)
        {
            static Formula Ends(int count) => Sum(I(1, count - 1), I(1));
            return rows == 1
                ? I(1, 2) * F(2) * Ends(columns)
                : Ends(rows).Transpose() * Scale(2, Scalar.Ratio(1, 2)) * F(2) * I(2, 1);
        }
    }
}
