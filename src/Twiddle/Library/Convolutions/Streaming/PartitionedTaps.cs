using System.Numerics;
using System.Runtime.CompilerServices;
using Twiddle.Code;
using Twiddle.Jobs;

namespace Twiddle.Convolutions;

/// <summary>
/// One level's taps, as the spectra of their partitions. Block b of the output is the inverse of Σ X[b - p]·H[p].
/// Without the term for p = 0, that is the block's tail: what the taps past the first partition add, which is known
/// before the block starts.
/// </summary>
internal sealed unsafe class PartitionedTaps<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>
    /// The terms from this one on are known a whole block early, so they are summed bit by bit while that block comes
    /// in.
    /// </summary>
    private const int FirstEarlyTerm = 2;

    private const long NoBlock = long.MinValue;

    private readonly StreamSpectra<T> stream;
    private readonly AlignedMemory memory;
    private readonly SpectrumList<T> spectra;
    private readonly T* sum, tail;
    private readonly int block, parts;
    private long tailBlock = NoBlock, sumBlock = NoBlock;

    // The scalars of the sum that hold their early terms.
    private int summed;

    public PartitionedTaps(StreamSpectra<T> stream)
    {
        this.stream = stream;
        (block, parts) = (stream.Level.Block, stream.Shape.Parts);
        BufferLayout layout = default;
        layout.Add<T>((long)stream.Ring.Count * stream.Ring.Pitch);
        long sumOffset = layout.Add<T>(stream.Ring.Pitch), tailOffset = layout.Add<T>(stream.Shape.Scalars);
        memory = new(layout.Bytes);
        Scalars.Clear(memory.Start, layout.Bytes);
        spectra = stream.Ring with { Start = (nint)memory.Start };
        sum = (T*)(memory.Start + sumOffset);
        tail = (T*)(memory.Start + tailOffset);
    }

    public int Block => block;

    /// <summary>
    /// A partition goes in the second half of its transform, which brings the outputs that do not wrap round to the
    /// first.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(T* taps)
    {
        long scalars = (long)block * parts;
        Scalars.Clear(tail, scalars);
        for (int partition = 0; partition < spectra.Count; partition++)
        {
            Scalars.CopyPadded(taps, (long)stream.Level.End * parts, partition * scalars, tail + scalars, scalars);
            stream.Forward.Run(tail, spectra[partition]);
        }
        Forget();
    }

    /// <summary>Drops what was worked out ahead of time.</summary>
    public void Forget() => tailBlock = sumBlock = NoBlock;

    /// <summary>Writes a whole block, all of whose samples have come, with all of the level's taps.</summary>
    public void WriteBlock(long number, T* output) => Invert(number, firstTerm: 0, output);

    /// <summary>Adds a part of a block's tail.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTail(long number, int offset, int count, T* output)
    {
        if (tailBlock != number)
        {
            Invert(number, firstTerm: 1, tail);
            tailBlock = number;
        }
        Elementwise<T>.Add(tail + offset * parts, output, count * parts);

        // A block that comes in a few large pieces has no call to keep short.
        if (spectra.Count > FirstEarlyTerm && 4 * count < block)
            SumEarly(number + 1, (int)((long)spectra.Pitch * (offset + count) / block) & -SpectrumSum<T>.Run);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumEarly(long number, int end)
    {
        BeginSum(number);
        if (end <= summed)
            return;
        int terms = spectra.Count - FirstEarlyTerm;
        int newest = stream.Prepare(number - FirstEarlyTerm, terms);
        new SpectrumSum<T>(stream.Ring, newest, spectra[FirstEarlyTerm], terms, sum, summed, end).Add();
        summed = end;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Invert(long number, int firstTerm, T* output)
    {
        BeginSum(number);
        int terms = spectra.Count - firstTerm, lateTerms = FirstEarlyTerm - firstTerm;
        int newest = stream.Prepare(number - firstTerm, terms);
        T* factors = spectra[firstTerm];
        if (summed > 0)
            new SpectrumSum<T>(stream.Ring, newest, factors, lateTerms, sum, 0, summed).Add();
        new SpectrumSum<T>(stream.Ring, newest, factors, terms, sum, summed, spectra.Pitch).Add();
        stream.Inverse.Run(sum, output);
        sumBlock = NoBlock;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void BeginSum(long number)
    {
        if (sumBlock == number)
            return;
        Scalars.Clear(sum, spectra.Pitch);
        (sumBlock, summed) = (number, 0);
    }
}
