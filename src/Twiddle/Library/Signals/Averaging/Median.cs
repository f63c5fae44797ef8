using System.Runtime.CompilerServices;

namespace Twiddle.Signals;

/// <summary>The median over segments.</summary>
internal static class Median
{
    /// <summary>Shorter spans are sorted.</summary>
    private const int ShortestPartitioned = 16;

    /// <summary>
    /// The median of the powers of noise in so many segments, over their mean: 1 - 1/2 + 1/3 - …, which tends to ln 2.
    /// </summary>
    public static double Bias(long segments)
    {
        double bias = 1;
        for (long even = 2; even < segments; even += 2)
            bias += 1.0 / (even + 1) - 1.0 / even;
        return bias;
    }

    /// <summary>The middle value, or the mean of the middle two; NaN if any value is. It reorders the span.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Of(Span<double> values)
    {
        foreach (double value in values)
        {
            if (double.IsNaN(value))
                return value;
        }
        int middle = values.Length / 2;
        Select(values, middle);
        if (values.Length % 2 == 1)
            return values[middle];
        double below = values[0];
        foreach (double value in values[..middle])
            below = double.MaxNative(below, value);
        return below / 2 + values[middle] / 2;
    }

    /// <summary>
    /// Puts a value in its sorted place, with none larger before it. If the pivots keep falling badly, it sorts what is
    /// left.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Select(Span<double> values, int place)
    {
        for (int rounds = 2 * int.Log2(values.Length); rounds > 0 && values.Length >= ShortestPartitioned; rounds--)
        {
            double first = values[0], middle = values[values.Length / 2], last = values[^1];
            double pivot = Math.Max(Math.Min(first, middle), Math.Min(Math.Max(first, middle), last));
            int smaller = MoveToFront(values, below: pivot);
            if (place < smaller)
            {
                values = values[..smaller];
                continue;
            }

            // With nothing smaller, the values that equal the pivot are set apart, or the span would not shrink.
            if (smaller == 0 && double.IsPositiveInfinity(pivot))
                return;
            int passed = smaller > 0 ? smaller : MoveToFront(values, below: Math.BitIncrement(pivot));
            if (place < passed)
                return;
            values = values[passed..];
            place -= passed;
        }
        values.Sort();
    }

    /// <summary>Returns how many values are below a limit. It has no branch that depends on them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int MoveToFront(Span<double> values, double below)
    {
        int count = 0;
        for (int i = 0; i < values.Length; i++)
        {
            double value = values[i];
            values[i] = values[count];
            values[count] = value;
            count += value < below ? 1 : 0;
        }
        return count;
    }
}
