using System.Numerics;

namespace Twiddle.Formulas;

/// <summary>
/// dct(type,n) and dst(type,n): the cosine and sine transforms, scaled as scipy's default. Each is the DFT of an even
/// or odd signal. Types 1 to 4 have an even period, and types 5 to 8 are the same four with an odd one (Martucci 1994).
/// </summary>
internal sealed class Trigonometric : RealTransform
{
    public const int LastType = 8;

    public Trigonometric(bool isSine, int type, int size)
        : base(size, size, size)
    {
        Require(type is >= 1 and <= LastType, "The type must be from 1 to 8.");
        Require(isSine || type > 1 || size > 1, "A DCT of type I needs at least 2 points.");
        IsSine = isSine;
        Type = type;
    }

    public bool IsSine { get; }

    public int Type { get; }

    public override bool GivesReals => true;

    /// <summary>Whether the samples lie half a step off the axis of symmetry.</summary>
    public bool ShiftsTime => Type % 2 == 0;

    /// <summary>Whether the bins do.</summary>
    public bool ShiftsFrequency => Type is 3 or 4 or 7 or 8;

    /// <summary>The length of the DFT of which this is a part. It and its inverse together multiply by this.</summary>
    public long Period => 2L * Size + Type switch
    {
        1 => IsSine ? 2 : -2,
        2 or 3 or 4 => 0,
        8 => IsSine ? -1 : 1,
        _ => IsSine ? 1 : -1,
    };

    /// <summary>The period of a transform that is to be written as a DFT of that length.</summary>
    public int DftSize => Period <= int.MaxValue
        ? (int)Period
        : throw new ArgumentException($"{this} is past the limit: its period must be at most {int.MaxValue}.");

    internal override string Symbol => IsSine ? "dst" : "dct";

    internal override long[] Arguments => [Type, Size];

    /// <summary>The transform of type 1 or 5 that has a period.</summary>
    public static Trigonometric Unshifted(bool isSine, int period) =>
        new(isSine, period % 2 == 0 ? 1 : 5, isSine ? (period - 1) / 2 : period / 2 + 1);

    /// <summary>The type that undoes a type: the shift in time becomes one in frequency.</summary>
    public static int InverseOf(int type) => type switch { 2 or 6 => type + 1, 3 or 7 => type - 1, _ => type };

    /// <summary>How far a sample lies from the axis of symmetry, in half steps.</summary>
    public long TimeOf(long input) => 2 * input + Start(ShiftsTime);

    /// <summary>The same for a bin.</summary>
    public long FrequencyOf(long output) => 2 * output + Start(ShiftsFrequency);

    /// <summary>Whether a time or a frequency is its own mirror image, and so counts once in a period.</summary>
    public bool IsOnAxis(long halfSteps) => halfSteps % Period == 0;

    private protected override Complex Term(long k, long j, Complex input)
    {
        long time = TimeOf(j);
        var root = Octant.Root(4 * Period, (long)((Int128)time * FrequencyOf(k) % (4 * Period)));
        return (IsOnAxis(time) ? 1 : 2) * (IsSine ? -root.Imaginary : root.Real) * input.Real;
    }

    /// <summary>The first place, in half steps. Sines that are not shifted start a whole step in.</summary>
    private int Start(bool isShifted)
    {
        if (isShifted)
            return 1;
        return IsSine ? 2 : 0;
    }
}
