using System.Numerics;
using System.Runtime.CompilerServices;
using Twiddle.Jobs;
using Twiddle.Runtime;

namespace Twiddle.Signals;

/// <summary>
/// Writes a row for each segment of a whole signal: its bins, their powers, or the bands of a bank. A piece of work is
/// a segment, and only those that reach past the signal's ends are copied.
/// </summary>
internal unsafe struct SpectrogramRows<T>(SegmentWeights<T> weights, MelBank<T>? bank) : ILoop
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private SegmentTransform<T> transform;
    private T* signal, rows;
    private int length, rowScalars;
    private byte* seats;
    private long seatBytes, bankOffset;

    /// <summary>It checks the spans. A destination of reals gets powers.</summary>
    public void Write<TSample, TResult>(ReadOnlySpan<TSample> samples, Span<TResult> destination, int allowedThreads)
        where TSample : unmanaged
        where TResult : unmanaged
    {
        int columns = bank?.Bands ?? weights.Cut.Bins, segments = weights.Cut.CountSegments(samples.Length, columns);
        Scalars.RequireLength(destination.Length, (long)segments * columns, nameof(destination));
        Scalars.RequireApart(samples, destination, nameof(destination));

        var form = typeof(TResult) == typeof(T) ? BinForm.Power : BinForm.Complex;
        transform = new(weights, form: form, keepsSpectra: bank is null);
        (length, rowScalars) = (samples.Length, bank?.Bands ?? transform.SpectrumScalars);
        int threads = Team.ThreadsFor(allowedThreads, segments, (long)segments * transform.SegmentScalars);
        BufferLayout seat = default;
        seat.Add<T>(transform.SegmentScalars);
        bankOffset = seat.Add<T>(bank?.RoomScalars ?? 0);
        seatBytes = seat.Bytes;
        using var workspace = new Workspace(threads * seatBytes);
        seats = workspace.Start;
        fixed (TSample* first = samples)
        fixed (TResult* result = destination)
        {
            signal = (T*)first;
            rows = (T*)result;
            Team.Share(this, segments, threads);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    readonly void ILoop.Run(long first, long end, int seat)
    {
        T* padded = (T*)(seats + seat * seatBytes), room = (T*)((byte*)padded + bankOffset);
        if (bank is null)
        {
            for (long segment = first; segment < end; segment++)
                transform.Run(SamplesOf(segment, padded), detrended: null, rows + segment * rowScalars);
            return;
        }
        for (long segment = first; segment < end; segment += MelBank<T>.FramesAtOnce)
        {
            int frames = (int)Math.Min(end - segment, MelBank<T>.FramesAtOnce);
            for (int frame = 0; frame < frames; frame++)
                transform.Run(SamplesOf(segment + frame, padded), detrended: null, room + frame * bank.Pitch);
            bank.Apply(room, frames, rows + segment * rowScalars);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly T* SamplesOf(long segment, T* padded)
    {
        var cut = weights.Cut;
        long start = segment * cut.Hop - cut.Lead;
        if (start >= 0 && start + cut.Length <= length)
            return signal + start * cut.Parts;
        Pad(start, padded);
        return padded;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly void Pad(long start, T* padded)
    {
        var cut = weights.Cut;
        int parts = cut.Parts;
        Scalars.CopyPadded(signal, (long)length * parts, start * parts, padded, transform.SegmentScalars);
        for (long i = 0; cut.Reflects && i < cut.Length; i++)
        {
            long place = Math.Abs(start + i), mirrored = Math.Min(place, 2L * (length - 1) - place);
            for (int part = 0; part < parts; part++)
                *padded++ = signal[mirrored * parts + part];
        }
    }
}
