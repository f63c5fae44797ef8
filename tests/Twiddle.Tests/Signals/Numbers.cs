using System.Numerics;
using System.Runtime.InteropServices;

namespace Twiddle.Tests.Signals;

/// <summary>Converts between the four sample types and flat doubles.</summary>
internal static class Numbers
{
    public static float[] Floats(this double[] values) => Array.ConvertAll(values, value => (float)value);

    public static Complex[] Pairs(this double[] values) =>
        MemoryMarshal.Cast<double, Complex>(values.AsSpan()).ToArray();

    public static ComplexF[] Pairs(this float[] values) =>
        MemoryMarshal.Cast<float, ComplexF>(values.AsSpan()).ToArray();

    public static double[] Flat(this Array values) => [.. values.Cast<object>().SelectMany(value => value switch
    {
        Complex z => [z.Real, z.Imaginary],
        ComplexF z => [z.Real, z.Imaginary],
        _ => (double[])[Convert.ToDouble(value, null)],
    })];

    public static double[] Noise(this Random random, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => 2 * random.NextDouble() - 1)];
}
