namespace Twiddle.Convolutions;

/// <summary>The part of a full convolution that a mode keeps.</summary>
internal sealed class Region
{
    // Leaves room for padding, and for two scalars an entry, within the length of an array.
    private const int LargestSize = 1 << 29;

    public Region(int[] shapeA, int[] shapeB, ConvolutionMode mode)
    {
        if (shapeA is [] || shapeA.Min() < 1)
            throw new ArgumentException("A shape needs one or more axes, each of length 1 or more.", nameof(shapeA));
        if (shapeB.Length != shapeA.Length || shapeB.Min() < 1)
            throw new ArgumentException($"The second shape needs {shapeA.Length} axes like the first, each of length 1 or more.", nameof(shapeB));
        FullShape = [.. shapeA.Zip(shapeB, (n, m) => (int)Math.Min((long)n + m - 1, int.MaxValue))];
        if (Integers.ProductOf(FullShape) > LargestSize)
            throw new ArgumentException($"The full convolution would have more than {LargestSize} entries, the limit.", nameof(shapeB));
        int[] excess = [.. shapeA.Zip(shapeB, (n, m) => n - m)];
        Shape = mode switch
        {
            ConvolutionMode.Full => FullShape,
            ConvolutionMode.Same => shapeA,
            ConvolutionMode.Valid when excess.Min() >= 0 || excess.Max() <= 0 => Array.ConvertAll(excess, difference => Math.Abs(difference) + 1),
            ConvolutionMode.Valid => throw new ArgumentException("In valid mode one input must be at least as long as the other on every axis.", nameof(mode)),
            _ => throw new ArgumentOutOfRangeException(nameof(mode), "The mode must be Full, Same or Valid."),
        };
        Start = [.. FullShape.Zip(Shape, (full, kept) => (full - kept) / 2)];
    }

    public int[] FullShape { get; }

    /// <summary>The index in the full convolution of the first entry that is kept.</summary>
    public int[] Start { get; }

    public int[] Shape { get; }
}
