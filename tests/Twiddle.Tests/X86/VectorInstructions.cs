using System.Numerics;
using System.Runtime.InteropServices;

namespace Twiddle.Tests;

/// <summary>What vector instructions compute, by Intel's descriptions of them.</summary>
internal static class VectorInstructions
{
    private const int GranuleBytes = 16;

    /// <summary>The new bytes of the first operand, from those of all the operands in Intel's order.</summary>
    public static byte[] Run(string mnemonic, byte[][] operands, int immediate)
    {
        byte[] a = operands[^2], b = operands[^1];
        int bytes = operands[0].Length;
        int size = mnemonic[^1] == 'd' || mnemonic == "vmovddup" ? sizeof(double) : sizeof(float);
        int lanes = bytes / size, granule = GranuleBytes / size;
        int Index(byte[] indices, int lane) => BitConverter.ToInt32(indices, lane * size);
        int Start(int lane) => lane / granule * granule;

        // Doubles have a bit of the immediate for each lane, and floats two for each lane of a granule.
        int Chosen(int lane) => Start(lane) + (granule == 2 ? immediate >> lane & 1 : immediate >> lane % 4 * 2 & 3);
        byte[] Pick(byte[] source, Func<int, int> lane, int unit = 0)
        {
            unit = unit == 0 ? size : unit;
            byte[] picked = new byte[bytes];
            for (int i = 0; i < bytes / unit; i++)
                Array.Copy(source, lane(i) * unit, picked, i * unit, unit);
            return picked;
        }

        int granules = bytes / GranuleBytes;
        int Granule(int i) => i / (granules / 2) * granules + (immediate >> i * granules / 2 & granules - 1);
        return mnemonic switch
        {
            "vmovups" or "vmovaps" => b,
            "vmovss" or "vmovsd" => b[..size],
            "vbroadcastss" or "vbroadcastsd" => Pick(b, _ => 0),
            "vmovsldup" or "vmovddup" => Pick(b, lane => lane & ~1),
            "vmovshdup" => Pick(b, lane => lane | 1),
            "vunpcklps" or "vunpcklpd" =>
                Pick([.. a, .. b], lane => lane % 2 * lanes + Start(lane) + lane % granule / 2),
            "vunpckhps" or "vunpckhpd" =>
                Pick([.. a, .. b], lane => lane % 2 * lanes + Start(lane) + (granule + lane % granule) / 2),
            "vpermilps" or "vpermilpd" => Pick(b, Chosen),
            "vshufps" or "vshufpd" => Pick([.. a, .. b], lane => 2 * (lane % granule) / granule * lanes + Chosen(lane)),
            "vpermpd" => Pick(b, lane => immediate >> 2 * lane & 3),
            "vpermps" => Pick(b, lane => Index(a, lane) % lanes),
            "vpermi2ps" => Pick([.. a, .. b], lane => Index(operands[0], lane) % (2 * lanes)),
            "vpermt2ps" => Pick([.. operands[0], .. b], lane => Index(a, lane) % (2 * lanes)),
            "vperm2f128" when (immediate & 0x88) == 0 => Pick([.. a, .. b], i => immediate >> 4 * i & 3, GranuleBytes),
            "vshuff64x2" => Pick([.. a, .. b], Granule, GranuleBytes),
            "vinsertf128" or "vinsertf32x4" or "vinsertf64x4" when immediate == 1 => [.. a[..b.Length], .. b],
            "vextractf128" or "vextractf32x4" or "vextractf64x4" when immediate == 1 => b[bytes..],
            _ => size == sizeof(double) ? Compute<double>(mnemonic, operands) : Compute<float>(mnemonic, operands),
        };
    }

    private static byte[] Compute<T>(string mnemonic, byte[][] operands)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        T[][] values = Array.ConvertAll(operands, operand => MemoryMarshal.Cast<byte, T>(operand).ToArray());

        // The digits of a fused operation name the operands that are a, b and c.
        bool isFused = mnemonic[1] == 'f';
        string name = isFused ? mnemonic[..^5] : mnemonic[..^2], order = isFused ? mnemonic[^5..^2] : "231";
        T[] result = [.. values[1]];
        for (int lane = 0; lane < (mnemonic[^2] == 's' ? 1 : result.Length); lane++)
        {
            T a = values[order[0] - '1'][lane], b = values[order[1] - '1'][lane], c = values[order[2] - '1'][lane];
            result[lane] = name switch
            {
                "vadd" => a + b,
                "vsub" => a - b,
                "vmul" => a * b,
                "vaddsub" => lane % 2 == 0 ? a - b : a + b,
                "vfmadd" => T.FusedMultiplyAdd(a, b, c),
                "vfmsub" => T.FusedMultiplyAdd(a, b, -c),
                "vfnmadd" => T.FusedMultiplyAdd(-a, b, c),
                "vfmaddsub" => T.FusedMultiplyAdd(a, b, lane % 2 == 0 ? -c : c),
                _ => throw new NotSupportedException(mnemonic),
            };
        }
        return MemoryMarshal.AsBytes(result.AsSpan()).ToArray();
    }
}
