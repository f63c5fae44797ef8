using System.Numerics;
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
    private Walk[]? walks;

    public void Write(ColumnRun<double> run)
    {
        walks ??= StartWalks();
        foreach (var walk in walks)
            walk.Restart();
        for (int i = 0, place = 0, cell = 0; i < run.Count; i++)
        {
            var value = entry.Constant;
            foreach (var walk in walks)
                value *= walk.ValueAt(i);
            double imaginary = entry.IsConjugated ? -value.Imaginary : value.Imaginary;
            for (int copy = 0; copy < copies; copy++)
                Put(run.Entries[cell..], place + copy, value.Real, imaginary);
            if (++place == run.PerCell)
            {
                place = 0;
                cell += run.Pitch;
            }
        }
    }

    private Walk[] StartWalks()
    {
        var started = new Walk[entry.Factors.Length];
        for (int i = 0; i < started.Length; i++)
        {
            var factor = entry.Factors[i];
            started[i] = new(factor, vectorization, factor.Diagonal is FilterDiagonal spectrum ? spectra(spectrum) : null);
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

        public Complex ValueAt(int iteration)
        {
            long position = start + iteration * stride;
            if (isLookedUp)
            {
                vectorization.Loop.Value = vectorization.First + iteration;
                position = factor.Position.Current;
            }
            var value = known is null ? diagonal.ValueAt((int)position) : known[position];
            return isConjugated ? Complex.Conjugate(value) : value;
        }
    }
}
