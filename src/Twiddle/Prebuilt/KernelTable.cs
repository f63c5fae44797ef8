using System.Numerics;
using System.Runtime.CompilerServices;
using Twiddle.Backends.Interpreted;
using Twiddle.Code;
using Twiddle.Kernels;
using Twiddle.Lowering;

namespace Twiddle.Prebuilt;

/// <summary>
/// The factors of one use of a kernel, in the order of reading: for each vector of iterations, one vector for each column.
/// Factors that are the same all along the inner loop are kept once for each width.
/// </summary>
internal sealed unsafe class KernelTable
{
    private readonly AlignedMemory memory;
    private readonly long iterationBytes;
    private readonly int widest;
    private readonly bool isSingle, isExpanded;
    private long[] strides;

    public KernelTable(TableEntry[] columns, LoopNest nest, SpectrumSource spectra)
    {
        var variables = new List<LoopVariable>();
        foreach (var column in columns)
        {
            foreach (var factor in column.Factors)
                factor.Position.CollectVariables(variables);
        }
        (isSingle, isExpanded, widest) = (nest.Target.IsSingle, IsExpanded(nest.Target.Machine), nest.Widths[0].Lanes);
        int entryBytes = (isExpanded ? 4 : 2) * nest.Target.ScalarBytes;
        iterationBytes = columns.Length * entryBytes;
        bool varies = variables.Contains(nest.Inner);
        Step = varies ? iterationBytes : 0;
        long iterations = varies ? nest.Inner.Count : 2 * widest - 1, rowBytes = Integers.RoundUp(iterations * iterationBytes, widest * entryBytes);
        long bytes = nest.LayOut(variables, rowBytes, out strides);

        // A load may start a scalar into the last vector.
        memory = new(bytes + Target.CacheLineBytes);
        nest.TableBytes += bytes;
        var values = new Complex[Math.Min(iterations, 1024)];
        for (long row = 0; row < bytes; row += rowBytes)
        {
            nest.Seek(row, strides);
            for (long first = 0; first < iterations; first += values.Length)
            {
                int count = (int)Math.Min(values.Length, iterations - first);
                for (int column = 0; column < columns.Length; column++)
                {
                    Evaluate(columns[column], nest.Inner, first, varies ? count : 1, values, spectra);
                    Write(memory.Start + row + first * iterationBytes, column * entryBytes, values, count, varies ? 1 : 0);
                }
            }
        }
    }

    /// <summary>The bytes for each iteration of the inner loop.</summary>
    public long Step { get; }

    /// <summary>Whether an entry is two whole vectors, (re, re) and (-im, im), for want of an instruction that alternates signs.</summary>
    public static bool IsExpanded(Machine machine) => machine is not { Family: InstructionFamily.X86, HasFma: true };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public byte* Open(Frame* frame) => memory.Start + Runner.Distance(strides, frame);

    public long Take(int counter) => Track.Take(ref strides, counter);

    /// <summary>Where in a row the vectors of some lanes start, apart from the steps before them.</summary>
    public long OffsetOf(int lanes) => Step == 0 ? 2 * (widest - lanes) * iterationBytes : 0;

    // A table is filled once, long before the runtime would think of optimising these two.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Evaluate(TableEntry entry, LoopVariable loop, long first, int count, Complex[] values, SpectrumSource spectra)
    {
        for (int f = 0; f < entry.Factors.Length; f++)
        {
            var (diagonal, position, isConjugated) = entry.Factors[f];
            var known = diagonal is Spectrum spectrum ? spectra(spectrum) : null;
            bool isLookedUp = LoopNest.IsLookedUp(position, loop);
            loop.Value = first;
            long start = position.Current, step = position.StrideOf(loop);
            for (int i = 0; i < count; i++)
            {
                long index = start + i * step;
                if (isLookedUp)
                {
                    loop.Value = first + i;
                    index = position.Current;
                }
                var value = known is null ? diagonal.ValueAt((int)index) : known[index];
                value = (f == 0 ? entry.Constant : values[i]) * (isConjugated ? Complex.Conjugate(value) : value);
                values[i] = entry.IsConjugated && f == entry.Factors.Length - 1 ? Complex.Conjugate(value) : value;
            }
        }
    }

    /// <summary>Writes one column, cut into vectors as the calls will cut it: the widest while they fit, and then ever narrower ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Write(byte* table, int columnBytes, Complex[] values, int count, int valueStep)
    {
        for (int done = 0, lanes = widest; done < count; done += lanes)
        {
            while (lanes > count - done)
                lanes /= 2;
            byte* vector = table + done * iterationBytes + columnBytes * lanes;
            for (int lane = 0; lane < lanes; lane++)
            {
                var value = values[(done + lane) * valueStep];
                Put(vector, lane, value.Real, isExpanded ? value.Real : value.Imaginary);
                if (isExpanded)
                    Put(vector, lanes + lane, -value.Imaginary, value.Imaginary);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Put(byte* vector, int pair, double even, double odd)
    {
        if (isSingle)
            (((float*)vector)[2 * pair], ((float*)vector)[2 * pair + 1]) = ((float)even, (float)odd);
        else
            (((double*)vector)[2 * pair], ((double*)vector)[2 * pair + 1]) = (even, odd);
    }
}
