using System.Numerics;

namespace Twiddle.Formulas;

/// <summary>wht(n): the Walsh-Hadamard transform, which is a tensor power of F(2) on the real parts alone.</summary>
internal sealed class WalshHadamardTransform : RealTransform
{
    public WalshHadamardTransform(int size)
        : base(size, size, size) =>
        Require(int.IsPow2(size), $"A Walsh-Hadamard transform needs a length that is a power of 2, not {size}.");

    public override bool GivesReals => true;

    internal override string Symbol => "wht";

    /// <summary>An entry is -1 to this power: the number of bits that its row and its column share.</summary>
    public static long PowerAt(long row, long column) => long.PopCount(row & column);

    private protected override Complex Term(long k, long j, Complex input) =>
        PowerAt(k, j) % 2 == 0 ? input.Real : -input.Real;
}
