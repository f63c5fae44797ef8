using System.Numerics;
using System.Runtime.InteropServices;
using Twiddle.Reference;

namespace Twiddle.Bench;

/// <summary>A type of number, with its names in the table, in C and in CMSIS-DSP.</summary>
internal sealed record Numbers(string Name, string Type, string Suffix, FixedPointFormat? Format, double FullScale)
{
    public static Numbers[] All { get; } =
    [
        new("float", "float", "f32", null, 1),
        new("Q15", "int16_t", "q15", FixedPointFormat.Q15, 1L << 15),
        new("Q31", "int32_t", "q31", FixedPointFormat.Q31, 1L << 31),
    ];

    public byte[] Encode(double[] values) => Format switch
    {
        null => Bytes(Array.ConvertAll(values, value => (float)value)),
        FixedPointFormat.Q15 => Bytes(Array.ConvertAll(values, value => (short)value)),
        _ => Bytes(Array.ConvertAll(values, value => (int)value)),
    };

    public double[] Decode(byte[] bytes) => Format switch
    {
        null => Values<float>(bytes),
        FixedPointFormat.Q15 => Values<short>(bytes),
        _ => Values<int>(bytes),
    };

    private static byte[] Bytes<T>(T[] values) where T : struct => [.. MemoryMarshal.AsBytes(values.AsSpan())];

    private static double[] Values<T>(byte[] bytes) where T : struct, INumber<T> =>
        Array.ConvertAll(MemoryMarshal.Cast<byte, T>(bytes).ToArray(), double.CreateTruncating);
}

/// <summary>One transform. An inverse is divided by the length, and in fixed point so is a forward one.</summary>
internal sealed record CortexCase(Numbers Numbers, int Length, bool IsReal, bool IsInverse)
{
    public string Name => $"{Numbers.Name} {Length}{(IsReal ? " real" : "")}{(IsInverse ? " inverse" : "")}";

    public int Inputs => Scalars(areBins: IsInverse);

    public int Outputs => Scalars(areBins: !IsInverse);

    /// <summary>Uniform noise at full scale. The bins 0 and N/2 of a real signal are real.</summary>
    public double[] Noise(Random random)
    {
        double[] noise =
            [.. Enumerable.Range(0, Inputs).Select(_ => (2 * random.NextDouble() - 1) * Numbers.FullScale)];
        if (IsReal && IsInverse)
            noise[1] = noise[^1] = 0;
        return Numbers.Decode(Numbers.Encode(noise));
    }

    /// <summary>The result, from a DFT in about 100 bits.</summary>
    public double[] Expected(double[] input)
    {
        Complex At(int k) => (IsReal, IsInverse) switch
        {
            (true, false) => input[k],
            (true, true) when 2 * k > Length => Complex.Conjugate(At(Length - k)),
            _ => new(input[2 * k], input[2 * k + 1]),
        };

        var bins =
            PreciseDft.Of([.. Enumerable.Range(0, Length).Select(k => At(IsInverse ? (Length - k) % Length : k))]);
        double scale = IsInverse || Numbers.Format is not null ? 1.0 / Length : 1;
        var parts = bins.Select(bin => bin.Rounded * scale)
            .SelectMany(value => IsReal && IsInverse ? [value.Real] : (double[])[value.Real, value.Imaginary]);
        return [.. parts.Take(Outputs)];
    }

    private int Scalars(bool areBins) => IsReal ? Length + (areBins ? 2 : 0) : 2 * Length;
}
