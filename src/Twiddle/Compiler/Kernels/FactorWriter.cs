using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Twiddle.Lowering;

namespace Twiddle.Kernels;

/// <summary>What a column of factors holds in each row of its table.</summary>
internal enum ColumnForm
{
    /// <summary>One number, for all the lanes.</summary>
    Number,

    /// <summary>A vector of real parts, and then one of imaginary parts.</summary>
    Parts,

    /// <summary>A vector of interleaved numbers.</summary>
    Interleaved,

    /// <summary>A vector of (re, re), and then one of (-im, im).</summary>
    Expanded,
}

/// <summary>Computes the values of one column of factors, and writes them in its form.</summary>
/// <param name="entry">The factors.</param>
/// <param name="form">The column's form.</param>
/// <param name="copies">How many lanes each value fills.</param>
/// <param name="vectorization">How the lanes are filled.</param>
/// <param name="spectra">Computes the entries of filters.</param>
internal sealed class FactorWriter(
    TableEntry entry, ColumnForm form, int copies, Vectorization vectorization, SpectrumSource spectra)
{
    /// <summary>How many values are worked out at a time.</summary>
    private const int Batch = 128;

    private Walk[]? walks;

    [SkipLocalsInit]
    public void Write(ColumnRun<double> run)
    {
        walks ??= StartWalks();
        foreach (var walk in walks)
            walk.Restart();
        int longest = (int)Math.Min(run.Count, Integers.RoundUp(Batch, run.PerCell));
        Span<Complex> products = stackalloc Complex[longest], factors = stackalloc Complex[longest];
        for (int done = 0; done < run.Count; done += longest)
        {
            var values = products[..Math.Min(longest, run.Count - done)];
            walks[0].Write(done, values);
            if (entry.Constant != 1)
            {
                factors.Fill(entry.Constant);
                Multiply(values, factors);
            }
            foreach (var walk in walks.AsSpan(1))
            {
                walk.Write(done, factors[..values.Length]);
                Multiply(values, factors);
            }
            if (entry.IsConjugated)
                Conjugate(values);
            Put(values, run.Entries[(done / run.PerCell * run.Pitch)..], run.PerCell, run.Pitch);
        }
    }

    private static void Multiply(Span<Complex> values, ReadOnlySpan<Complex> factors)
    {
        for (int i = 0; i < values.Length; i++)
            values[i] *= factors[i];
    }

    private static void Conjugate(Span<Complex> values)
    {
        foreach (ref var value in values)
            value = Complex.Conjugate(value);
    }

    /// <summary>The commonest form. It goes through the cells once for each place in them, in a short loop.</summary>
    private static void PutAsTheyLie(ReadOnlySpan<Vector128<double>> values, Span<double> cells, int perCell, int pitch)
    {
        for (int place = 0; place < perCell; place++)
        {
            for (int i = place, entry = 2 * place; i < values.Length; i += perCell, entry += pitch)
                values[i].CopyTo(cells.Slice(entry, 2));
        }
    }

    private void Put(ReadOnlySpan<Complex> values, Span<double> cells, int perCell, int pitch)
    {
        if (form == ColumnForm.Interleaved && copies == 1)
        {
            PutAsTheyLie(MemoryMarshal.Cast<Complex, Vector128<double>>(values), cells, perCell, pitch);
            return;
        }
        for (int i = 0, place = 0, cell = 0; i < values.Length; i++)
        {
            for (int copy = 0; copy < copies; copy++)
                Put(cells[cell..], place + copy, values[i].Real, values[i].Imaginary);
            if (++place == perCell)
            {
                place = 0;
                cell += pitch;
            }
        }
    }

    private Walk[] StartWalks()
    {
        var started = new Walk[entry.Factors.Length];
        for (int i = 0; i < started.Length; i++)
        {
            var factor = entry.Factors[i];
            var known = factor.Diagonal is FilterDiagonal spectrum ? spectra(spectrum) : null;
            started[i] = new(factor, vectorization, known);
        }
        return started;
    }

    private void Put(Span<double> cell, int lane, double real, double imaginary)
    {
        int width = vectorization.Width;
        if (form == ColumnForm.Parts)
        {
            cell[lane] = real;
            cell[width + lane] = imaginary;
        }
        else if (form == ColumnForm.Expanded)
        {
            cell[2 * lane] = cell[2 * lane + 1] = real;
            cell[width + 2 * lane] = -imaginary;
            cell[width + 2 * lane + 1] = imaginary;
        }
        else
        {
            cell[2 * lane] = real;
            cell[2 * lane + 1] = imaginary;
        }
    }

    /// <summary>
    /// One factor along the vector loop. Where its position has a stride, that saves evaluating it each time.
    /// </summary>
    private sealed class Walk(Factor factor, Vectorization vectorization, Complex[]? known)
    {
        private readonly Diagonal diagonal = factor.Diagonal;
        private readonly bool isConjugated = factor.IsConjugated;
        private readonly bool isLookedUp = factor.Position.IsLookedUpBy(vectorization.Loop);
        private readonly long stride = factor.Position.StrideOf(vectorization.Loop);
        private long start;

        public void Restart() => start = factor.Position.Current;

        public void Write(int firstIteration, Span<Complex> values)
        {
            if (isLookedUp || known is not null)
            {
                for (int i = 0; i < values.Length; i++)
                    WriteOne(firstIteration + i, values.Slice(i, 1));
            }
            else
            {
                diagonal.Write((int)(start + firstIteration * stride), (int)stride, values);
            }
            if (isConjugated)
                Conjugate(values);
        }

        private void WriteOne(int iteration, Span<Complex> value)
        {
            long position = start + iteration * stride;
            if (isLookedUp)
            {
                vectorization.Loop.Value = vectorization.First + iteration;
                position = factor.Position.Current;
            }
            if (known is null)
                diagonal.Write((int)position, stride: 0, value);
            else
                value[0] = known[position];
        }
    }
}
