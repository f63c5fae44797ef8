using System.Runtime.CompilerServices;
using Twiddle.Jobs;

namespace Twiddle.Signals;

/// <summary>
/// The sum or the maximum of rows of numbers, each of which is that over a run of segments. The runs are the same
/// however the signal is cut into blocks or shared among threads, and so are the bits. Their sum is compensated, so it
/// does not drift.
/// </summary>
/// <param name="memory">Room for two rows.</param>
/// <param name="width">The numbers in a row, a multiple of the widest vector.</param>
/// <param name="isMaximum">Whether to keep the largest in place of the sum.</param>
internal readonly unsafe struct RunningAverage(double* memory, int width, bool isMaximum)
{
    public const int SegmentsPerRun = 64;

    private double* Totals => memory;

    private double* Errors => memory + width;

    public void Clear() => Scalars.Clear(memory, 2L * width);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(double* row)
    {
        if (!isMaximum)
        {
            AddCompensated(row);
            return;
        }
        for (int i = 0; i < width; i++)
            Totals[i] = Math.Max(Totals[i], row[i]);
    }

    /// <summary>
    /// Writes the means or the maxima, with those of a last run which has not been added, if there is one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(double* unfinished, long segments, double* averages)
    {
        for (int i = 0; i < width; i++)
        {
            double total = Totals[i], last = unfinished is null ? 0 : unfinished[i];

            // Once a sum is infinite, what it lost is NaN.
            double rest = double.IsFinite(total) ? Errors[i] + last : last;
            averages[i] = isMaximum ? Math.Max(total, last) : (total + rest) / segments;
        }
    }

    /// <summary>What each addition rounds away is added to the errors (Knuth's two-sum).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddCompensated(double* row)
    {
        for (nint i = 0; i < width; i += Lanes<double>.Count)
        {
            Lanes<double> before = Lanes<double>.Load(Totals + i), term = Lanes<double>.Load(row + i);
            var sum = before + term;
            var termAsAdded = sum - before;
            var lost = (before - (sum - termAsAdded)) + (term - termAsAdded);
            sum.Store(Totals + i);
            (Lanes<double>.Load(Errors + i) + lost).Store(Errors + i);
        }
    }
}
