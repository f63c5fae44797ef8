using System.Runtime.CompilerServices;

namespace Twiddle.Jobs;

/// <summary>
/// The lengths of a row-major block's axes, and whether its samples are complex. It is made without allocating.
/// </summary>
internal readonly struct BlockShape : IEquatable<BlockShape>
{
    public const int MostAxes = 32;

    private readonly Lengths lengths;
    private readonly int rank;

    public BlockShape(bool isComplex, params ReadOnlySpan<int> axes)
    {
        axes.CopyTo(lengths);
        rank = axes.Length;
        IsComplex = isComplex;
        Samples = 1;
        foreach (int length in axes)
            Samples = checked(Samples * length);
        Bins = isComplex ? Samples : Samples / axes[^1] * (axes[^1] / 2 + 1);
    }

    public bool IsComplex { get; }

    public int Samples { get; }

    /// <summary>The complex numbers in its spectrum. That of real samples is halved along the last axis.</summary>
    public int Bins { get; }

    /// <summary>The scalars in one sample.</summary>
    public int Parts => IsComplex ? 2 : 1;

    public long Scalars => (long)Samples * Parts;

    /// <summary>The DFT along every axis.</summary>
    public Formula Forward() => Compose(Transforms(isInverse: false));

    /// <summary>The way back, unscaled.</summary>
    public Formula Inverse() => Compose(Enumerable.Reverse(Transforms(isInverse: true)));

    public bool Equals(BlockShape other) =>
        Samples == other.Samples && IsComplex == other.IsComplex
            && lengths[..rank].SequenceEqual(other.lengths[..other.rank]);

    public override bool Equals(object? obj) => obj is BlockShape other && Equals(other);

    public override int GetHashCode() => Samples;

    private List<Formula> Transforms(bool isInverse)
    {
        var transforms = new List<Formula>();
        int outer = 1;
        for (int axis = 0; axis < rank; outer *= lengths[axis++])
        {
            int length = lengths[axis];
            if (axis == rank - 1 && !IsComplex)
                transforms.Add(Tensor(I(outer), isInverse ? new InverseRealDft(length) : new RealDft(length)));
            else
                transforms.Add(Tensor(I(outer), isInverse ? Conj(F(length)) : F(length), I(Bins / outer / length)));
        }
        return transforms;
    }

    [InlineArray(MostAxes)]
    private struct Lengths
    {
        private int first;
    }
}
