using System.Numerics;
using System.Runtime.CompilerServices;
using Twiddle.Jobs;
using Twiddle.Numerics;

namespace Twiddle.Mpi.Running;

/// <summary>
/// The entries of T(n,s) on a tile, as the operand of its transform: entry (i, j) is w(n, i·j). A table of all the
/// roots would double a rank's data, so each is a root from a table of about √n, turned by small steps. A step is kept
/// as w − 1, which is small, so that its own rounding adds nothing.
/// </summary>
internal sealed unsafe class TileTwiddles
{
    /// <summary>The columns that are made from one root, as whole vectors of any width.</summary>
    public const int ColumnsPerRun = 8;

    private readonly int shift;
    private readonly Complex[] coarse, fine;

    // For each row, the steps from a run's first column to each of its columns.
    private readonly Complex[] stepsOfRows;

    public TileTwiddles(long n, long rows, bool isInverse)
    {
        Complex Root(long order, long power) =>
            isInverse ? Complex.Conjugate(Octant.Root(order, power % order)) : Octant.Root(order, power % order);

        // h² − 1 = h·(h − conj h), with no cancellation.
        Complex Step(long power)
        {
            var half = Root(2 * n, power);
            return half * new Complex(0, 2 * half.Imaginary);
        }

        shift = (int)(long.Log2(n) / 2);
        coarse = Table(((n - 1) >> shift) + 1, k => Root(n, k << shift));
        fine = Table(1L << shift, Step);
        stepsOfRows = Table(rows * ColumnsPerRun, k => Step(k / ColumnsPerRun * (k % ColumnsPerRun)));
    }

    /// <summary>
    /// Writes the entries in row-major order. There must be room for a run past the last: a row's last run may reach
    /// into the next row, which is written after it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write<T>(Box tile, T* entries)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        long firstColumn = tile.Start[1], columns = tile.Shape[1], endRow = tile.End(0);
        fixed (Complex* steps = stepsOfRows)
        {
            for (long row = tile.Start[0]; row < endRow; row++, entries += 2 * columns)
            {
                double* rowSteps = (double*)(steps + ColumnsPerRun * row);
                for (long column = 0; column < columns; column += ColumnsPerRun)
                    WriteRun(RootAt(row * (firstColumn + column)), rowSteps, entries + 2 * column);
            }
        }
    }

    /// <summary>root + root·step, for each step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WriteRun<T>(Complex root, double* steps, T* run)
        where T : unmanaged
    {
        Lanes<double> real = Lanes<double>.Of(root.Real), imaginary = Lanes<double>.Of(root.Imaginary);
        var whole = Lanes<double>.Alternate(real, imaginary);
        var turn = Lanes<double>.Alternate(Lanes<double>.Of(-root.Imaginary), imaginary);
        for (int i = 0; i < 2 * ColumnsPerRun; i += Lanes<double>.Count)
        {
            var step = Lanes<double>.Load(steps + i);
            (whole + Lanes<double>.MultiplyAdd(real, step, turn * step.SwapPairs())).StoreNarrowed(run + i);
        }
    }

    private static Complex[] Table(long length, Func<long, Complex> entry)
    {
        var table = new Complex[length];
        for (long k = 0; k < length; k++)
            table[k] = entry(k);
        return table;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Complex RootAt(long power)
    {
        var near = coarse[power >> shift];
        return near + near * fine[power & (fine.Length - 1)];
    }
}
