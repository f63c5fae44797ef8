using System.Numerics;
using Twiddle.Code;
using Twiddle.Jobs;

namespace Twiddle.Convolutions;

/// <summary>
/// All of the taps as one spectrum, for overlap-save. It keeps nothing of the stream, so it can take any run of it.
/// </summary>
internal sealed unsafe class BulkTaps<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly BlockShape shape;
    private readonly BlockFilter<T> filter;
    private readonly AlignedMemory spectrum, result;
    private bool isLoaded;

    public BulkTaps(Bulk bulk, bool isComplex)
    {
        Bulk = bulk;
        shape = new(isComplex, bulk.Length);
        var block = new PaddedBlock(bulk.Length, isComplex) { Ahead = NextBlock.Covering(bulk.Hop, bulk.Length) };
        filter = new BlockFilter<T>(block, filledTaps: bulk.Length, search: default).ForStream();
        spectrum = new(shape.Scalars * sizeof(T));
        result = new(shape.Scalars * sizeof(T));
    }

    public Bulk Bulk { get; }

    /// <summary>
    /// The taps are transformed when they are next needed, which a stream of short calls never makes them.
    /// </summary>
    public void Unload() => isLoaded = false;

    /// <summary>Writes the outputs for at most a hop of samples, which end at some place in the stream.</summary>
    /// <remarks>The output, and the caller's next samples, are prefetched on the way.</remarks>
    public void Write(T* taps, SampleHistory<T> history, long end, int count, T* output, T* nextInput)
    {
        T* block = (T*)result.Start;
        if (!isLoaded)
        {
            Scalars.CopyPadded(taps, (long)(Bulk.Length - Bulk.Hop + 1) * shape.Parts, 0, block, shape.Scalars);
            filter.Load(block, (T*)spectrum.Start);
            isLoaded = true;
        }
        filter.Run(history.At(end - Bulk.Length), block, (T*)spectrum.Start, new(nextInput, output));
        Scalars.Copy(block + (long)(Bulk.Length - count) * shape.Parts, output, (long)count * shape.Parts);
    }
}
