using System.Numerics;
using System.Runtime.CompilerServices;
using Twiddle.Jobs;
using Twiddle.Runtime;

namespace Twiddle.Convolutions;

/// <summary>
/// A convolution, tile by tile. A tile of the signal is filtered into one of the same shape, whose front corner is a
/// piece of the result. On one axis, tiles that lie inside the caller's arrays are read and written where they are.
/// </summary>
internal unsafe struct TiledConvolution<T> : ILoop
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>One transform of more samples than this is worth sharing among threads.</summary>
    private const int LongestUnshared = 1 << 16;

    private readonly TileAxis* axes;
    private readonly int rank, parts, tapCount = 1;
    private readonly long tileScalars, tiles = 1;
    private readonly bool isDirect;
    private readonly T* signal, taps, output;

    private BlockFilter<T> filter;
    private T* response;
    private int* offsets;
    private byte* seats;
    private long seatBytes, resultOffset;

    /// <summary>How much of a tile's first axis the transform reads. The rest is zeros.</summary>
    private int filled;

    public TiledConvolution(TileAxis* axes, int rank, int parts, bool isDirect, T* signal, T* taps, T* output)
    {
        this.axes = axes;
        (this.rank, this.parts, this.isDirect) = (rank, parts, isDirect);
        this.signal = signal;
        this.taps = taps;
        this.output = output;
        tileScalars = parts;
        foreach (var axis in Axes)
        {
            tileScalars *= axis.Block;
            tiles *= axis.Tiles;
            tapCount *= axis.Axis.Taps;
        }
    }

    private readonly ReadOnlySpan<TileAxis> Axes => new(axes, rank);

    public void Run(ConvolutionOptions options)
    {
        int threads = Team.ThreadsFor(options.Threads, tiles, tiles * tileScalars);
        BufferLayout seat = default, whole = default;
        seat.Add<T>(tileScalars);
        resultOffset = seat.Add<T>(tileScalars);
        seatBytes = seat.Bytes;
        whole.Add<byte>(threads * seatBytes);
        var shape = isDirect ? default : Shape();
        int transformThreads = tiles == 1 && shape.Samples > LongestUnshared ? options.Threads : 1;
        long filterOffset = isDirect ? whole.Add<int>(tapCount) : whole.Add<T>(2L * shape.Bins);

        using var workspace = new Workspace(whole.Bytes);
        seats = workspace.Start;
        response = (T*)(workspace.Start + filterOffset);
        if (isDirect)
            ListOffsets((int*)response);
        else if (TileAxis.WrapRound(Axes, parts))
            LoadCircular(new(shape, transformThreads), options.Search);
        else
            LoadPadded(new(shape.Samples, shape.IsComplex) { Threads = transformThreads }, options.Search);
        Team.Share(this, tiles, threads);
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    readonly void ILoop.Run(long first, long end, int seat)
    {
        T* tile = (T*)(seats + seat * seatBytes), result = (T*)(seats + seat * seatBytes + resultOffset);
        Span<TilePlace> sources = stackalloc TilePlace[rank], destinations = stackalloc TilePlace[rank];
        for (long number = first; number < end; number++)
        {
            Locate(number, sources, destinations);
            T* from = tile, to = result;
            if (sources is [var source] && source.From >= 0 && source.From + source.Count <= source.Length)
                from = signal + (long)source.From * parts;
            else
                TileCopy<T>.Gather(signal, sources, parts, tile);

            // A transform writes its whole tile. What is not kept of that must fall where this run's later tiles will
            // cover it.
            if (destinations is [var place]
                && (isDirect || place.From + place.Block <= Math.Min(place.Length, end * axes->Hop)))
                to = output + (long)place.From * parts;
            Filter(from, to, destinations);
            if (to == result)
                TileCopy<T>.Scatter(result, destinations, parts, output);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void Locate(long number, Span<TilePlace> sources, Span<TilePlace> destinations)
    {
        for (int i = rank - 1; i >= 0; i--)
        {
            ref var cut = ref axes[i];
            var axis = cut.Axis;
            long index = number;
            if (i > 0)
                (number, index) = Math.DivRem(number, cut.Tiles);
            int start = (int)index * cut.Hop, kept = cut.KeptOf((int)index);
            int read = cut.Block;
            if (i == 0)
                read = isDirect ? kept + axis.Taps - 1 : filled;
            sources[i] = new(axis.Signal, axis.IsCircular ? axis.Kept : 0, cut.Origin + start, read, cut.Block);
            destinations[i] = new(axis.Kept, Period: 0, start, kept, cut.Block);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void Filter(T* tile, T* result, ReadOnlySpan<TilePlace> kept)
    {
        if (!isDirect)
        {
            // Only a signal of one axis is prefetched.
            long nextStart = (long)(kept[0].From + axes->Hop) * parts;
            T* nextInput = signal + nextStart + (long)(axes->Origin + axes->Block - axes->Hop) * parts;
            filter.Run(tile, result, response, new(nextInput, output + nextStart));
            return;
        }

        // With the tile's strides, arrays of any rank convolve as 1-D signals do (Kronecker substitution).
        int last = 0;
        foreach (var place in kept)
            last = last * place.Block + place.Count - 1;
        new TapSum<T>(taps, offsets, tapCount, isComplex: parts == 2, tile, result, (last + 1) * parts).Run();
    }

    private readonly BlockShape Shape()
    {
        Span<int> blocks = stackalloc int[rank];
        for (int i = 0; i < rank; i++)
            blocks[i] = axes[i].Block;
        return new(isComplex: parts == 2, blocks);
    }

    /// <summary>
    /// For each tap, how far past an output's own place in the tile the sample lies that it multiplies.
    /// </summary>
    private void ListOffsets(int* list)
    {
        offsets = list;
        list[0] = 0;
        int listed = 1, stride = parts;
        for (int i = rank - 1; i >= 0; stride = checked(stride * axes[i--].Block))
        {
            int length = axes[i].Axis.Taps;
            for (int tap = length - 1; tap >= 0; tap--)
            {
                for (int k = 0; k < listed; k++)
                    list[tap * listed + k] = list[k] + (length - 1 - tap) * stride;
            }
            listed *= length;
        }
    }

    /// <summary>Each axis wraps round by itself, so the taps are turned along each.</summary>
    private void LoadCircular(CircularBlock block, JobSearch search)
    {
        filled = axes[0].Block;
        filter = new(block, search);
        filter.Load(GatherTaps(filled, turnsEachAxis: true), response);
    }

    /// <summary>A tile of any rank is taken as one long signal (Kronecker substitution), and so are its taps.</summary>
    private void LoadPadded(PaddedBlock block, JobSearch search)
    {
        var first = axes[0];
        int samplesPerRow = block.Samples / first.Block;
        int lead = 0;
        foreach (var axis in Axes)
            lead = lead * axis.Block + axis.Lead;
        filled = first.Axis.IsWhole(first.Block) ? first.Filled(first.Axis.Signal) : first.Block;
        int filledTaps = lead == 0 ? first.Filled(first.Axis.Taps) : first.Block;
        int ahead = rank == 1 && tiles > 1 ? NextBlock.Covering(first.Hop, first.Block) : 0;
        filter = new(block with { Filled = filled * samplesPerRow, Ahead = ahead }, filledTaps * samplesPerRow, search);
        T* tile = GatherTaps(filledTaps, turnsEachAxis: false);
        filter.Load(lead == 0 ? tile : Advanced(tile, lead), response);
    }

    private readonly T* GatherTaps(int rows, bool turnsEachAxis)
    {
        Span<TilePlace> places = stackalloc TilePlace[rank];
        for (int i = 0; i < rank; i++)
        {
            var (axis, block) = (axes[i].Axis, axes[i].Block);
            places[i] = new(axis.Taps, Period: block, turnsEachAxis ? axes[i].Lead : 0, i == 0 ? rows : block, block);
        }
        TileCopy<T>.Gather(taps, places, parts, (T*)seats);
        return (T*)seats;
    }

    /// <summary>A copy of a tile of taps with which each output comes some samples earlier.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly T* Advanced(T* tile, int lead)
    {
        T* advanced = (T*)(seats + resultOffset);
        long wrapped = (long)lead * parts, rest = tileScalars - wrapped;
        Scalars.Copy(tile + wrapped, advanced, rest);
        bool changesSign = parts == 1;
        for (long i = 0; i < wrapped; i++)
            advanced[rest + i] = changesSign ? -tile[i] : tile[i];
        return advanced;
    }
}
