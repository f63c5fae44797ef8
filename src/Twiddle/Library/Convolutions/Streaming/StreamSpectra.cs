using System.Numerics;
using System.Runtime.CompilerServices;
using Twiddle.Code;
using Twiddle.Jobs;

namespace Twiddle.Convolutions;

/// <summary>
/// The spectra of a stream's latest blocks, for one level: that of block j is of the blocks j - 1 and j together. Each
/// is computed when it is first asked for, so a level that has been passed over for a while catches up by itself.
/// </summary>
internal sealed unsafe class StreamSpectra<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly SampleHistory<T> history;
    private readonly AlignedMemory memory;

    // For each place in the ring, the block whose spectrum is there.
    private readonly long[] held;

    public StreamSpectra(Level level, bool isComplex, SampleHistory<T> history)
    {
        (Level, this.history) = (level, history);
        Shape = new(isComplex, 2 * level.Block);
        Forward = JobCode.For<T, BlockSpectrum>(new(Shape, IsScaled: false)).ForStream();
        Inverse = JobCode.For<T, BlockFromSpectrum>(new(Shape, Kept: level.Block)).ForStream();
        int pitch = SpectrumSum<T>.PitchFor(Shape.Bins);
        memory = new((long)level.Partitions * pitch * sizeof(T));
        Ring = new((nint)memory.Start, level.Partitions, pitch);
        held = new long[level.Partitions];
        Reset();
    }

    public Level Level { get; }

    public BlockShape Shape { get; }

    public JobCode Forward { get; }

    /// <summary>From a spectrum to the first of its two blocks.</summary>
    public JobCode Inverse { get; }

    public SpectrumList<T> Ring { get; }

    /// <summary>
    /// Has the spectra of some blocks ready, from the newest backwards, and returns the place of the newest in the
    /// ring.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Prepare(long newest, int count)
    {
        int first = (int)Integers.Mod(newest, held.Length), place = first;
        for (long block = newest; block > newest - count; block--)
        {
            if (held[place] != block)
            {
                Forward.Run(history.At((block - 1) * Level.Block), Ring[place]);
                held[place] = block;
            }
            place = (place == 0 ? held.Length : place) - 1;
        }
        return first;
    }

    /// <summary>Holds the silence before the stream.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reset()
    {
        Scalars.Clear(Ring[0], (long)Ring.Count * Ring.Pitch);
        for (int place = 0; place < held.Length; place++)
            held[place] = place - held.Length;
    }
}
