using System.Numerics;
using System.Runtime.CompilerServices;
using Twiddle.Mpi.Geometry;
using Twiddle.Numerics;

namespace Twiddle.Mpi.Running;

/// <summary>
/// T(n,s) on a tile: entry (i, j) is multiplied by w(n, i·j). A table of all the roots would double a rank's data, so each is made
/// from two tables of about √n. The fine one holds w − 1, which is small, so that its rounding adds nothing to the coarse root's.
/// </summary>
internal sealed class TwiddleDiagonal
{
    private readonly int shift;
    private readonly Complex[] coarse, fine;

    public TwiddleDiagonal(long n)
    {
        shift = (int)(long.Log2(n) / 2);
        (coarse, fine) = (new Complex[((n - 1) >> shift) + 1], new Complex[1L << shift]);
        for (long k = 0; k < coarse.Length; k++)
            coarse[k] = Octant.Root(n, k << shift);
        for (long k = 0; k < fine.Length; k++)
        {
            // h² − 1 = h·(h − conj h), with no cancellation.
            var half = Octant.Root(2 * n, k);
            fine[k] = half * new Complex(0, 2 * half.Imaginary);
        }
    }

    /// <summary>Multiplies a row-major tile by the roots, or by their conjugates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void Apply<T>(T* data, View tile, bool isInverse)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var (firstColumn, columns, sign) = (tile.Box.Start[1], tile.Box.Shape[1], isInverse ? -1.0 : 1.0);
        for (long row = tile.Box.Start[0]; row < tile.Box.End(0); row++)
        {
            for (long column = 0, power = row * firstColumn; column < columns; column++, power += row, data += 2)
            {
                var near = coarse[power >> shift];
                var root = near + near * fine[power & (fine.Length - 1)];
                var product = new Complex(double.CreateTruncating(data[0]), double.CreateTruncating(data[1])) * new Complex(root.Real, sign * root.Imaginary);
                (data[0], data[1]) = (T.CreateTruncating(product.Real), T.CreateTruncating(product.Imaginary));
            }
        }
    }
}
