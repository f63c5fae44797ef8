namespace Twiddle.Convolutions;

/// <summary>One axis of a convolution. The larger input is called the signal, and the other the taps.</summary>
/// <param name="Signal">The signal's length.</param>
/// <param name="Taps">The length of the taps.</param>
/// <param name="Start">The index in the full convolution of the first entry that is kept.</param>
/// <param name="Kept">The length of the result.</param>
/// <param name="IsCircular">Whether indices wrap round, with the result's length as their period.</param>
internal readonly record struct ConvolutionAxis(int Signal, int Taps, int Start, int Kept, bool IsCircular)
{
    /// <summary>
    /// The shortest circular convolution that holds all of the result. It may wrap round onto entries that are not
    /// kept.
    /// </summary>
    public int ShortestWhole => IsCircular
        ? Kept
        : Math.Max(Math.Max(Signal, Taps), Math.Max(Start + Kept, Signal + Taps - 1 - Start));

    public bool IsWhole(int block) => IsCircular ? block == Kept : block >= ShortestWhole;
}

/// <summary>
/// Checks the shapes of a convolution, and gives the part of the full one that is kept. No mode means circular.
/// </summary>
internal static class KeptPart
{
    /// <summary>Leaves room for padding, and for two scalars an entry, within the length of an array.</summary>
    private const int LargestSize = 1 << 29;

    /// <summary>Returns the number of entries in the result.</summary>
    public static int Check(ReadOnlySpan<int> shapeA, ReadOnlySpan<int> shapeB, ConvolutionMode? mode)
    {
        if (shapeA.IsEmpty || shapeA.ContainsAnyInRange(int.MinValue, 0))
            throw new ArgumentException("A shape needs one or more axes, each of length 1 or more.", nameof(shapeA));
        if (shapeB.Length != shapeA.Length || shapeB.ContainsAnyInRange(int.MinValue, 0))
            throw new ArgumentException(
                $"The second shape needs {shapeA.Length} axes like the first, each of length 1 or more.",
                nameof(shapeB));
        if (mode is < ConvolutionMode.Full or > ConvolutionMode.Valid)
            throw new ArgumentOutOfRangeException(nameof(mode), "The mode must be Full, Same or Valid.");

        long full = 1;
        int kept = 1;
        bool isALonger = false, isBLonger = false;
        for (int axis = 0; axis < shapeA.Length; axis++)
        {
            full *= (long)shapeA[axis] + shapeB[axis] - 1;
            if (full > LargestSize)
                throw new ArgumentException(
                    $"The full convolution would have more than {LargestSize} entries, the limit.", nameof(shapeB));
            kept *= Length(shapeA[axis], shapeB[axis], mode);
            isALonger |= shapeA[axis] > shapeB[axis];
            isBLonger |= shapeB[axis] > shapeA[axis];
        }
        if (mode == ConvolutionMode.Valid && isALonger && isBLonger)
            throw new ArgumentException(
                "In valid mode one input must be at least as long as the other on every axis.", nameof(mode));
        return kept;
    }

    /// <summary>The same, for inputs of some numbers of entries.</summary>
    public static int Check(int a, ReadOnlySpan<int> shapeA, int b, ReadOnlySpan<int> shapeB, ConvolutionMode? mode)
    {
        if (a == 0 || b == 0)
            throw new ArgumentException("An input of a convolution must not be empty.", a == 0 ? nameof(a) : nameof(b));
        int kept = Check(shapeA, shapeB, mode);
        if (a != SizeOf(shapeA))
            throw new ArgumentException(
                $"The first input has {a} entries, but its shape has {SizeOf(shapeA)}.", nameof(a));
        if (b != SizeOf(shapeB))
            throw new ArgumentException(
                $"The second input has {b} entries, but its shape has {SizeOf(shapeB)}.", nameof(b));
        return kept;
    }

    public static int Length(int a, int b, ConvolutionMode? mode) => mode switch
    {
        ConvolutionMode.Full => a + b - 1,
        ConvolutionMode.Same => a,
        ConvolutionMode.Valid => Math.Abs(a - b) + 1,
        _ => Math.Max(a, b),
    };

    /// <summary>
    /// Lists the axes of checked shapes, without those on which both have one entry, and returns how many there are.
    /// </summary>
    public static int ListAxes(
        ReadOnlySpan<int> shapeA,
        ReadOnlySpan<int> shapeB,
        ConvolutionMode? mode,
        bool isASignal,
        Span<ConvolutionAxis> axes)
    {
        int rank = 0;
        for (int axis = 0; axis < shapeA.Length; axis++)
        {
            var (a, b) = (shapeA[axis], shapeB[axis]);
            bool isLastChance = rank == 0 && axis == shapeA.Length - 1;
            if (a == 1 && b == 1 && !isLastChance)
                continue;
            int kept = Length(a, b, mode);
            int start = mode is null ? 0 : (a + b - 1 - kept) / 2;
            axes[rank++] = new(isASignal ? a : b, isASignal ? b : a, start, kept, IsCircular: mode is null);
        }
        return rank;
    }

    private static int SizeOf(ReadOnlySpan<int> shape)
    {
        int size = 1;
        foreach (int length in shape)
            size *= length;
        return size;
    }
}
