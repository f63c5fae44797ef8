using System.Numerics;
using System.Runtime.CompilerServices;
using Twiddle.Code;
using Twiddle.Jobs;

namespace Twiddle.Signals;

/// <summary>
/// |X|² of one segment at a time, or of two where a <see cref="PairOrder{T}"/> suits. A row has the sum for each bin,
/// or the largest. For doubles, the transform's own stores square and add. Floats are widened first, in a loop of their
/// own, since their squares could overflow or vanish and their sums would drift.
/// </summary>
internal readonly unsafe struct PowerSums<T> : ISegmentSums<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly SegmentWeights<T> weights;
    private readonly PairOrder<T>? pairs;
    private readonly JobCode code;
    private readonly Detrend detrend;
    private readonly bool keepsLarger, addsInStores;

    // The scalars in a segment, and the segments in a transform.
    private readonly int scalars, together;

    // After the samples, the room has the bins, or else zeros and two arrays that take turns to hold the sums.
    private readonly long binsOffset, evenOffset, oddOffset;

    public PowerSums(SegmentWeights<T> weights, WelchOptions options, bool isStream)
    {
        var cut = weights.Cut;
        (this.weights, detrend, keepsLarger) = (weights, options.Detrend, options.Averaging == Averaging.Maximum);
        pairs = options.Averaging == Averaging.Mean ? PairOrder<T>.IfItSuits(cut) : null;
        (scalars, together) = (cut.Length * cut.Parts, pairs is null ? 1 : 2);
        addsInStores = typeof(T) == typeof(double) && !keepsLarger;
        var form = addsInStores ? BinForm.SumOfPowers : BinForm.Complex;
        code = pairs is null
            ? new SegmentTransform<T>(weights, form: form).Code
            : JobCode.For<T, SpectrumOfPair>(new(cut.Length, pairs.Passes, form, cut.Ahead));
        if (isStream)
            code = code.ForStream();
        Width = (int)Integers.RoundUp(pairs is null ? cut.Bins : cut.FftLength, Target.CacheLineBytes / sizeof(double));

        BufferLayout room = default;
        room.Add<T>((long)together * scalars);
        binsOffset = room.Add<T>(addsInStores ? Width : 2L * Width);
        if (addsInStores)
            (evenOffset, oddOffset) = (room.Add<T>(Width), room.Add<T>(Width));
        RoomBytes = room.Bytes + Target.PageBytes;
    }

    public int Width { get; }

    public long RoomBytes { get; }

    private static int Line => Target.CacheLineBytes / sizeof(T);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(T* x, T* y, int number, byte* room, double* row)
    {
        room = Aligned(room);
        var (transform, place) = pairs is null ? (number, 0) : Math.DivRem(number, 2);
        T* segment = (T*)room + place * scalars;
        bool isReadInPlace = detrend == Detrend.None && pairs is null;
        if (detrend != Detrend.None)
            new Detrending<T>(x, segment, weights.Cut.Length, weights.Cut.Parts, detrend == Detrend.Linear).Run();
        else if (!isReadInPlace)
            Scalars.Copy(x, segment, scalars);
        if (place == together - 1)
            Transform(isReadInPlace ? x : (T*)room, transform, room, row, upcoming: x + scalars);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddHeldBack(int segments, byte* room, double* row)
    {
        room = Aligned(room);
        var (transforms, unpaired) = Math.DivRem(segments, together);
        if (unpaired > 0)
        {
            Scalars.Clear((T*)room + scalars, scalars);
            Transform((T*)room, transforms++, room, row, upcoming: (T*)room);
        }
        if (addsInStores)
            Elementwise<double>.Add(SumsAfter(transforms, room), row, Width);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteResult(double* averages, double* result)
    {
        var cut = weights.Cut;
        for (int bin = 0; bin < cut.Bins; bin++)
            result[bin] = cut.SidesOf(bin) * (pairs is null ? averages[bin] : pairs.PowerAt(bin, averages));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private byte* Aligned(byte* room) => (byte*)PagePhases.ClearOf(room, operand: weights.Start);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double* SumsAfter(int transforms, byte* room) =>
        (double*)(room + (transforms == 0 ? binsOffset : transforms % 2 == 0 ? evenOffset : oddOffset));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Transform(T* samples, int number, byte* room, double* row, T* upcoming)
    {
        T* bins = (T*)(room + binsOffset);
        var next = new NextBlock(upcoming, null);
        if (addsInStores)
            code.Run(samples, SumsAfter(number + 1, room), weights.Start, next, SumsAfter(number, room));
        else
            code.Run(samples, bins, weights.Start, next);
        GC.KeepAlive(weights);
        if (!addsInStores && pairs is null)
            TakeInterleaved(bins, row);
        else if (!addsInStores)
            AddLines(bins, row);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TakeInterleaved(T* bin, double* row)
    {
        nint width = Lanes<double>.Count;
        for (double* sum = row, end = row + Width; sum < end; sum += width, bin += 2 * width)
        {
            Lanes<double> first = Lanes<double>.LoadWidened(bin), second = Lanes<double>.LoadWidened(bin + width);
            Lanes<double> powers = Elementwise<double>.Power(first, second), earlier = Lanes<double>.Load(sum);
            (keepsLarger ? Lanes<double>.Max(earlier, powers) : earlier + powers).Store(sum);
        }
    }

    /// <summary>The real and the imaginary parts of a pair's bins lie in alternate cache lines.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddLines(T* bin, double* row)
    {
        for (double* sum = row, end = row + Width; sum < end; sum += Line, bin += 2 * Line)
        {
            for (int i = 0; i < Line; i += Lanes<double>.Count)
            {
                var real = Lanes<double>.LoadWidened(bin + i);
                var imaginary = Lanes<double>.LoadWidened(bin + Line + i);
                var withImaginary = Lanes<double>.MultiplyAdd(imaginary, imaginary, Lanes<double>.Load(sum + i));
                Lanes<double>.MultiplyAdd(real, real, withImaginary).Store(sum + i);
            }
        }
    }
}
