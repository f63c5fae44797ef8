using System.Numerics;
using System.Runtime.CompilerServices;
using Twiddle.Jobs;

namespace Twiddle.Signals;

/// <summary>
/// A row has conj(X)·Y for each bin. For coherence, the pairs of |X|² and |Y|² follow. The products are taken in
/// double, where those of floats neither overflow nor vanish.
/// </summary>
internal readonly unsafe struct CrossSums<T> : ISegmentSums<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly SegmentTransform<T> transform;
    private readonly bool isCoherence;
    private readonly long xOffset, yOffset;
    private readonly int scalars;

    public CrossSums(SegmentWeights<T> weights, Detrend detrend, bool isCoherence)
    {
        transform = new(weights, detrend);
        this.isCoherence = isCoherence;
        scalars = (int)Integers.RoundUp(transform.SpectrumScalars, Target.CacheLineBytes / sizeof(double));
        Width = checked(scalars * (isCoherence ? 2 : 1));
        BufferLayout room = default;
        room.Add<T>(transform.SegmentScalars);
        xOffset = room.Add<T>(scalars);
        yOffset = room.Add<T>(scalars);
        RoomBytes = room.Bytes;
    }

    public int Width { get; }

    public long RoomBytes { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(T* x, T* y, int number, byte* room, double* row)
    {
        T* xBins = (T*)(room + xOffset), yBins = (T*)(room + yOffset);
        transform.Run(x, detrended: (T*)room, xBins);
        transform.Run(y, detrended: (T*)room, yBins);
        double* powers = row + scalars;
        for (nint i = 0; i < scalars; i += Lanes<double>.Count)
        {
            Lanes<double> first = Lanes<double>.LoadWidened(xBins + i), second = Lanes<double>.LoadWidened(yBins + i);
            (Lanes<double>.Load(row + i) + Elementwise<double>.TimesConjugate(second, first)).Store(row + i);
            if (!isCoherence)
                continue;
            var both = Lanes<double>.Alternate(
                Elementwise<double>.SumsOfPairs(first * first), Elementwise<double>.SumsOfPairs(second * second));
            (Lanes<double>.Load(powers + i) + both).Store(powers + i);
        }
    }

    public void AddHeldBack(int segments, byte* room, double* row)
    {
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteResult(double* averages, double* result)
    {
        var cut = transform.Cut;
        for (long bin = 0; bin < cut.Bins; bin++)
        {
            double real = averages[2 * bin], imaginary = averages[2 * bin + 1];
            if (isCoherence)
            {
                // In this order nothing is squared that already is a square.
                double cross = double.Hypot(real, imaginary);
                result[bin] = cross / averages[scalars + 2 * bin] * (cross / averages[scalars + 2 * bin + 1]);
                continue;
            }
            result[2 * bin] = cut.SidesOf((int)bin) * real;
            result[2 * bin + 1] = cut.SidesOf((int)bin) * imaginary;
        }
    }
}
