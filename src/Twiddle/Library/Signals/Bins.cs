using System.Numerics;
using System.Runtime.InteropServices;
using Twiddle.Jobs;
using static System.BitConverter;

namespace Twiddle;

/// <summary>
/// Vector code for spans of bins. A destination has one element for each bin. A wrong length, or an overlap that is not
/// allowed, throws an <see cref="ArgumentException"/> before anything is written.
/// </summary>
public static unsafe class Bins
{
    /// <summary>The level of librosa's least power, 10⁻¹⁰.</summary>
    private const double UsualFloor = -100;

    /// <summary>The squared magnitude of each bin.</summary>
    public static void Power(ReadOnlySpan<Complex> bins, Span<double> destination) => WritePowers(bins, destination);

    /// <inheritdoc cref="Power(ReadOnlySpan{Complex}, Span{double})"/>
    public static void Power(ReadOnlySpan<ComplexF> bins, Span<float> destination) => WritePowers(bins, destination);

    /// <summary>The magnitude of each bin, also where its square would overflow or vanish.</summary>
    public static void Magnitude(ReadOnlySpan<Complex> bins, Span<double> destination) =>
        WriteMagnitudes(bins, destination, DoubleToInt64Bits(1e-150), DoubleToInt64Bits(1e150));

    /// <inheritdoc cref="Magnitude(ReadOnlySpan{Complex}, Span{double})"/>
    public static void Magnitude(ReadOnlySpan<ComplexF> bins, Span<float> destination) =>
        WriteMagnitudes(bins, destination, SingleToInt32Bits(1e-18f), SingleToInt32Bits(1e18f));

    /// <summary>20·log₁₀ of each bin's magnitude, or <paramref name="floor"/> if that is higher.</summary>
    public static void Decibels(ReadOnlySpan<Complex> bins, Span<double> destination, double floor = UsualFloor)
    {
        RequireLevels(floor);
        Magnitude(bins, destination);
        ToLevels(destination, perDecade: 20, floor);
    }

    /// <inheritdoc cref="Decibels(ReadOnlySpan{Complex}, Span{double}, double)"/>
    public static void Decibels(ReadOnlySpan<ComplexF> bins, Span<float> destination, double floor = UsualFloor)
    {
        RequireLevels(floor);
        Magnitude(bins, destination);
        ToLevels(destination, perDecade: 20, floor);
    }

    /// <summary>Replaces each power by 10·log₁₀ of it, as <c>librosa.power_to_db</c> does.</summary>
    /// <param name="powers">Floats or doubles. A negative one gives NaN.</param>
    /// <param name="floor">The lowest level, which silence gets.</param>
    /// <param name="range">How far a level may lie below the highest; librosa's <c>top_db=80</c>.</param>
    public static void ToDecibels<T>(Span<T> powers, double floor = UsualFloor, double range = double.PositiveInfinity)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        RequireLevels(floor, range);
        if (typeof(T) != typeof(float) && typeof(T) != typeof(double))
            throw new NotSupportedException($"Powers are float or double, not {typeof(T).Name}.");
        ToLevels(powers, perDecade: 10, floor);
        if (double.IsPositiveInfinity(range))
            return;
        fixed (T* levels = powers)
            Elementwise<T>.KeepRange(levels, powers.Length, T.CreateTruncating(range));
    }

    /// <inheritdoc cref="ToDecibels{T}(Span{T}, double, double)"/>
    public static void ToDecibels<T>(T[,] powers, double floor = UsualFloor, double range = double.PositiveInfinity)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(powers);
        ToDecibels(Scalars.Flat(powers), floor, range);
    }

    /// <summary>x·conj(y) for each bin, the spectrum of a correlation. The destination may be either input.</summary>
    public static void MultiplyConjugate(ReadOnlySpan<Complex> x, ReadOnlySpan<Complex> y, Span<Complex> destination) =>
        WriteProducts<double, Complex>(x, y, destination);

    /// <inheritdoc cref="MultiplyConjugate(ReadOnlySpan{Complex}, ReadOnlySpan{Complex}, Span{Complex})"/>
    public static void MultiplyConjugate(
        ReadOnlySpan<ComplexF> x, ReadOnlySpan<ComplexF> y, Span<ComplexF> destination) =>
        WriteProducts<float, ComplexF>(x, y, destination);

    private static void RequireLevels(double floor, double range = 0)
    {
        if (double.IsNaN(floor))
            throw new ArgumentOutOfRangeException(nameof(floor), "The floor must be a number.");
        if (!(range >= 0))
            throw new ArgumentOutOfRangeException(nameof(range), $"The range must be at least 0, not {range}.");
    }

    private static void WritePowers<T, TBin>(ReadOnlySpan<TBin> bins, Span<T> destination)
        where T : unmanaged, IFloatingPointIeee754<T>
        where TBin : unmanaged
    {
        Scalars.RequireLength(destination.Length, bins.Length, nameof(destination));
        Scalars.RequireApart(bins, destination, nameof(destination));
        fixed (TBin* from = bins)
        fixed (T* to = destination)
            Elementwise<T>.Power((T*)from, to, bins.Length);
    }

    /// <summary>
    /// Magnitudes outside the range in which squares are safe are computed again. Positive numbers are ordered as their
    /// bits are, for which the base library has a fast search.
    /// </summary>
    private static void WriteMagnitudes<T, TBin, TBits>(
        ReadOnlySpan<TBin> bins, Span<T> destination, TBits leastSafe, TBits greatestSafe)
        where T : unmanaged, IFloatingPointIeee754<T>
        where TBin : unmanaged
        where TBits : unmanaged, IComparable<TBits>
    {
        WritePowers(bins, destination);
        fixed (T* powers = destination)
            Elementwise<T>.Sqrt(powers, destination.Length);
        var bits = MemoryMarshal.Cast<T, TBits>(destination);
        var pairs = MemoryMarshal.Cast<TBin, ComplexPair<T>>(bins);
        for (int i = 0; bits[i..].IndexOfAnyExceptInRange(leastSafe, greatestSafe) is var safe and >= 0; i++)
        {
            i += safe;
            destination[i] = T.Hypot(pairs[i].Real, pairs[i].Imaginary);
        }
    }

    private static void ToLevels<T>(Span<T> values, double perDecade, double floor)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var factor = T.CreateTruncating(perDecade / Math.Log(10));
        fixed (T* start = values)
            Elementwise<T>.Log(start, values.Length, factor, T.CreateTruncating(floor));
    }

    private static void WriteProducts<T, TBin>(ReadOnlySpan<TBin> x, ReadOnlySpan<TBin> y, Span<TBin> destination)
        where T : unmanaged, IFloatingPointIeee754<T>
        where TBin : unmanaged
    {
        if (y.Length != x.Length)
            throw new ArgumentException($"x has {x.Length} bins, but y has {y.Length}.", nameof(y));
        Scalars.RequireLength(destination.Length, x.Length, nameof(destination));
        if (x != destination)
            Scalars.RequireApart(x, destination, nameof(destination));
        if (y != destination)
            Scalars.RequireApart(y, destination, nameof(destination));
        fixed (TBin* first = x, second = y, products = destination)
            Elementwise<T>.MultiplyConjugate((T*)first, (T*)second, (T*)products, x.Length);
    }
}
