using System.Diagnostics.CodeAnalysis;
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

    [UnscopedRef]
    public ReadOnlySpan<int> Axes => lengths[..rank];

    public bool Equals(BlockShape other) => IsComplex == other.IsComplex && Axes.SequenceEqual(other.Axes);

    public override bool Equals(object? obj) => obj is BlockShape other && Equals(other);

    public override int GetHashCode() => Samples;

    [InlineArray(MostAxes)]
    private struct Lengths
    {
        private int first;
    }
}
