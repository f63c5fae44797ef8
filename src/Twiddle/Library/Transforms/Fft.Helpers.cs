namespace Twiddle;

public static partial class Fft
{
    /// <summary>
    /// The smallest length, no less than a given one, whose prime factors are all 2, 3, 5 or 7. Such lengths are the
    /// fastest.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">
    /// The length is not positive, or the answer does not fit an <see cref="int"/>.
    /// </exception>
    public static int NextFastLength(int length)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(length);
        return Integers.Smooth(length, Math.Min(2L * length, int.MaxValue), 2, 3, 5, 7) is [var next, ..]
            ? (int)next
            : throw new ArgumentOutOfRangeException(
                nameof(length), $"No fast length from {length} up fits a 32-bit integer.");
    }

    /// <summary>
    /// The frequency of each bin of a complex transform: zero, the positive ones, and then the negative ones.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The length or the sample rate is not positive.</exception>
    public static double[] Frequencies(int length, double sampleRate = 1) =>
        FrequenciesOf(length, length, (length - 1) / 2, sampleRate);

    /// <summary>The frequency of each of the length/2 + 1 bins of a real transform.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The length or the sample rate is not positive.</exception>
    public static double[] RealFrequencies(int length, double sampleRate = 1) =>
        FrequenciesOf(length, length / 2 + 1, length / 2, sampleRate);

    /// <summary>Moves the zero frequency to the middle, in place: [0, 1, 2, 3, 4] becomes [3, 4, 0, 1, 2].</summary>
    public static void Shift<T>(Span<T> values) => Shift(values, [values.Length]);

    /// <summary>Undoes <see cref="Shift{T}(Span{T})"/>, in place. For an odd length the two differ.</summary>
    public static void InverseShift<T>(Span<T> values) => InverseShift(values, [values.Length]);

    /// <summary>Moves the zero frequency to the middle of every axis of a row-major array, in place.</summary>
    /// <exception cref="ArgumentException">The shape does not fit the span.</exception>
    public static void Shift<T>(Span<T> values, ReadOnlySpan<int> shape) =>
        Rotate(values, shape, isChosen: null, isInverse: false);

    /// <summary>Undoes <see cref="Shift{T}(Span{T}, ReadOnlySpan{int})"/>, in place.</summary>
    /// <exception cref="ArgumentException">The shape does not fit the span.</exception>
    public static void InverseShift<T>(Span<T> values, ReadOnlySpan<int> shape) =>
        Rotate(values, shape, isChosen: null, isInverse: true);

    /// <summary>
    /// Moves the zero frequency to the middle of some axes of a row-major array, in place. A negative axis counts from
    /// the last.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The shape does not fit the span, or an axis is repeated or is not one of the shape's.
    /// </exception>
    public static void Shift<T>(Span<T> values, ReadOnlySpan<int> shape, ReadOnlySpan<int> axes) =>
        Rotate(values, shape, Chosen(axes, shape.Length), isInverse: false);

    /// <summary>Undoes <see cref="Shift{T}(Span{T}, ReadOnlySpan{int}, ReadOnlySpan{int})"/>, in place.</summary>
    /// <exception cref="ArgumentException">
    /// The shape does not fit the span, or an axis is repeated or is not one of the shape's.
    /// </exception>
    public static void InverseShift<T>(Span<T> values, ReadOnlySpan<int> shape, ReadOnlySpan<int> axes) =>
        Rotate(values, shape, Chosen(axes, shape.Length), isInverse: true);

    private static bool[] Chosen(ReadOnlySpan<int> axes, int rank)
    {
        bool[] isChosen = new bool[rank];
        foreach (int axis in axes)
        {
            int index = axis < 0 ? axis + rank : axis;
            if (index < 0 || index >= rank || isChosen[index])
                throw new ArgumentException(
                    $"The axis {axis} is repeated, or is not an axis of a shape of rank {rank}.", nameof(axes));
            isChosen[index] = true;
        }
        return isChosen;
    }

    private static double[] FrequenciesOf(int length, int count, int highest, double sampleRate)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(length);
        if (!double.IsFinite(sampleRate) || sampleRate <= 0)
            throw new ArgumentOutOfRangeException(
                nameof(sampleRate), $"The sample rate must be positive and finite, not {sampleRate}.");
        double[] frequencies = new double[count];
        for (int k = 0; k < count; k++)
            frequencies[k] = (k <= highest ? k : k - length) * sampleRate / length;
        return frequencies;
    }

    private static void Rotate<T>(Span<T> values, ReadOnlySpan<int> shape, bool[]? isChosen, bool isInverse)
    {
        if (shape.ContainsAnyInRange(int.MinValue, -1) || Integers.ProductOf(shape.ToArray()) != values.Length)
            throw new ArgumentException(
                $"The shape {string.Join('×', shape.ToArray())} does not have the span's {values.Length} elements.",
                nameof(shape));
        for (int axis = 0, block = values.Length; axis < shape.Length && block > 0; block /= shape[axis++])
        {
            if (isChosen?[axis] == false)
                continue;

            // Three reversals rotate a block with no second array.
            int moved = block / shape[axis] * (isInverse ? shape[axis] - shape[axis] / 2 : shape[axis] / 2);
            for (int start = 0; start < values.Length; start += block)
            {
                values.Slice(start, block).Reverse();
                values.Slice(start, moved).Reverse();
                values.Slice(start + moved, block - moved).Reverse();
            }
        }
    }
}
