using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Twiddle.Numerics;

/// <summary>
/// Any power of one root of unity, from two tables of about √order entries: a coarse root c, and how far a fine one
/// lies from 1. The product is taken as c + c·δ, so that only the last addition rounds by anything that counts.
/// Quarter turns are exact.
/// </summary>
internal sealed class RootTable
{
    private const int Quadrants = 4;

    // Angles are counted in units of which a quadrant has as many as the order.
    private readonly long order;
    private readonly int fineBits, coarsePerQuadrant;
    private readonly Vector128<double>[] coarse, fine;

    public RootTable(long order)
    {
        this.order = order;
        fineBits = (int)long.Log2(order) / 2;
        coarsePerQuadrant = (int)((order - 1) >> fineBits) + 1;
        coarse = new Vector128<double>[Quadrants * coarsePerQuadrant];
        for (int i = 0; i < coarsePerQuadrant; i++)
        {
            var root = Octant.Root(Quadrants * order, (long)i << fineBits);
            for (int quadrant = 0; quadrant < Quadrants; quadrant++, root = new(root.Imaginary, 0 - root.Real))
                coarse[quadrant * coarsePerQuadrant + i] = Vector128.Create(root.Real, root.Imaginary);
        }

        // cos(a) - 1 = -2·sin²(a/2), which does not cancel.
        fine = new Vector128<double>[1 << fineBits];
        for (int i = 0; i < fine.Length; i++)
        {
            var (sine, cosine) = double.SinCosPi((double)i / (Quadrants * order));
            fine[i] = Vector128.Create(-2 * sine * sine, -2 * sine * cosine);
        }
    }

    /// <summary>About how many roots it computes to fill its tables.</summary>
    public static double SetUpFor(long order) => 2 * Math.Sqrt(order);

    /// <summary>Writes w(order, exponent) for each of some exponents.</summary>
    public void Write(ReadOnlySpan<long> exponents, Span<Complex> roots)
    {
        var results = MemoryMarshal.Cast<Complex, Vector128<double>>(roots)[..exponents.Length];
        var (quadrantUnits, bits, perQuadrant) = (order, fineBits, coarsePerQuadrant);
        var signs = Vector128.Create(-1.0, 1.0);
        for (int i = 0; i < exponents.Length; i++)
        {
            long exponent = exponents[i];
            if ((ulong)exponent >= (ulong)quadrantUnits)
                exponent = Integers.Mod(exponent, order);
            long angle = Quadrants * exponent;

            // Without branches, since the exponents of a chirp would defeat their prediction.
            long quadrant = Passes(angle, quadrantUnits) + Passes(angle, 2 * quadrantUnits)
                + Passes(angle, 3 * quadrantUnits);
            angle -= quadrant * quadrantUnits;
            var root = coarse[quadrant * perQuadrant + (angle >> bits)];
            var step = fine[angle & ((1 << bits) - 1)];
            var turned = Vector128.Shuffle(root, Vector128.Create(1, 0)) * signs;
            results[i] = root + (root * Vector128.Create(step[0]) + turned * Vector128.Create(step[1]));
        }
    }

    /// <summary>1 if an angle has reached a limit, and otherwise 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Passes(long angle, long limit) => (limit - 1 - angle) >>> 63;
}
