using System.Numerics;
using System.Runtime.CompilerServices;
using Twiddle.Jobs;
using Twiddle.Runtime;

namespace Twiddle.Signals;

/// <summary>
/// Welch's method on whole signals. Each piece of work fills a row with the sums over a run of segments; for a median,
/// over one.
/// </summary>
internal unsafe struct SegmentAverages<T, TSums> : ILoop
    where T : unmanaged, IFloatingPointIeee754<T>
    where TSums : struct, ISegmentSums<T>
{
    /// <summary>Threads fill up to this many bytes of rows before those are added up in order.</summary>
    private const int BytesPerWave = 4 << 20;

    /// <summary>The columns of a median are taken out of the rows a cache line at a time.</summary>
    private const int ColumnsPerLine = Target.CacheLineBytes / sizeof(double);

    private readonly TSums sums;
    private readonly Segmentation cut;
    private readonly Averaging averaging;
    private readonly T* x, y;
    private readonly int segments, segmentsPerRow, width;

    private double* rows;
    private byte* seats;
    private long firstRow;

    public SegmentAverages(TSums sums, Segmentation cut, Averaging averaging, T* x, T* y, int samples)
    {
        (this.sums, this.cut, this.averaging) = (sums, cut, averaging);
        this.x = x;
        this.y = y;
        segments = (samples - cut.Length) / cut.Hop + 1;
        segmentsPerRow = averaging == Averaging.Median ? 1 : RunningAverage.SegmentsPerRun;
        width = sums.Width;
    }

    public void Write(double* result, int allowedThreads)
    {
        bool isMedian = averaging == Averaging.Median;
        long rowCount = Integers.CeilingDivide(segments, segmentsPerRow);
        int threads = Team.ThreadsFor(allowedThreads, rowCount, (long)segments * cut.Length * cut.Parts);
        long rowsPerWave = threads == 1 ? 1 : Math.Clamp(BytesPerWave / sizeof(double) / width, threads, rowCount);
        if (isMedian)
            rowsPerWave = rowCount;

        BufferLayout whole = default;
        whole.Add<byte>(threads * sums.RoomBytes);
        long rowsOffset = whole.Add<double>(rowsPerWave * width);
        long spareOffset = whole.Add<double>(isMedian ? (long)ColumnsPerLine * segments : 2L * width);
        using var workspace = new Workspace(whole.Bytes);
        seats = workspace.Start;
        rows = (double*)(workspace.Start + rowsOffset);
        double* spare = (double*)(workspace.Start + spareOffset);
        Scalars.Clear(seats, threads * sums.RoomBytes);

        if (isMedian)
        {
            Team.Share(this, rowCount, threads);
            TakeMedians(spare);
        }
        else
        {
            RunningAverage average = new(spare, width, isMaximum: averaging == Averaging.Maximum);
            AddUpWaves(average, rowCount, rowsPerWave, threads);
        }
        sums.WriteResult(rows, result);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    readonly void ILoop.Run(long first, long end, int seat)
    {
        byte* room = seats + seat * sums.RoomBytes;
        long hop = (long)cut.Hop * cut.Parts;
        for (long piece = first; piece < end; piece++)
        {
            double* row = rows + piece * width;
            Scalars.Clear(row, width);
            long firstSegment = (firstRow + piece) * segmentsPerRow;
            int count = (int)Math.Min(segments - firstSegment, segmentsPerRow);
            for (int i = 0; i < count; i++)
                sums.Add(x + (firstSegment + i) * hop, y + (firstSegment + i) * hop, i, room, row);
            sums.AddHeldBack(count, room, row);
        }
    }

    /// <summary>
    /// Leaves the averages in the first row. A last run that is not whole is kept apart, as a stream's is.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddUpWaves(RunningAverage average, long rowCount, long rowsPerWave, int threads)
    {
        average.Clear();
        double* unfinished = null;
        for (firstRow = 0; firstRow < rowCount; firstRow += rowsPerWave)
        {
            long count = Math.Min(rowsPerWave, rowCount - firstRow);
            Team.Share(this, count, threads);
            for (long row = 0; row < count; row++)
            {
                if (firstRow + row < segments / segmentsPerRow)
                    average.Add(rows + row * width);
                else
                    unfinished = rows + row * width;
            }
        }
        average.Write(unfinished, segments, rows);
    }

    /// <summary>Leaves the medians in the first row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly void TakeMedians(double* columns)
    {
        double bias = Median.Bias(segments);
        for (int first = 0; first < width; first += ColumnsPerLine)
        {
            for (long segment = 0; segment < segments; segment++)
            {
                for (long i = 0; i < ColumnsPerLine; i++)
                    columns[i * segments + segment] = rows[segment * width + first + i];
            }
            for (long i = 0; i < ColumnsPerLine; i++)
                rows[first + i] = Median.Of(new(columns + i * segments, segments)) / bias;
        }
    }
}
