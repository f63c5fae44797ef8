using System.Numerics;
using System.Runtime.CompilerServices;

namespace Twiddle.Numerics;

/// <summary>
/// The root of unity exp(-2πi·power/order), reduced in integers to an angle of at most an eighth of a turn.
/// Its sine and cosine are then accurate for any order, and the symmetries of the circle hold exactly.
/// </summary>
internal readonly struct Octant
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Octant(long order, long power)
    {
        Denominator = 4 * order;
        Numerator = 4 * ((ulong)power < (ulong)order ? power : Integers.Mod(power, order));
        NegatesImaginary = Numerator <= 2 * order;
        if (!NegatesImaginary)
            Numerator = Denominator - Numerator;
        NegatesReal = Numerator > order;
        if (NegatesReal)
            Numerator = 2 * order - Numerator;
        IsSwapped = 2 * Numerator > order;
        if (IsSwapped)
            Numerator = order - Numerator;
    }

    /// <summary>The reduced angle is Numerator/Denominator of a turn.</summary>
    public long Numerator { get; }

    public long Denominator { get; }

    /// <summary>Whether the real part is the sine of the reduced angle, and the imaginary part its cosine.</summary>
    public bool IsSwapped { get; }

    public bool NegatesReal { get; }

    public bool NegatesImaginary { get; }

    /// <summary>exp(-2πi·power/order) in double.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Complex Root(long order, long power)
    {
        var octant = new Octant(order, power);
        var (sine, cosine) = double.SinCosPi(2.0 * octant.Numerator / octant.Denominator);
        if (octant.IsSwapped)
            (cosine, sine) = (sine, cosine);
        return new(octant.NegatesReal ? 0 - cosine : cosine, octant.NegatesImaginary ? 0 - sine : sine);
    }
}
