namespace Twiddle.Formulas;

/// <summary>
/// An even or odd signal of period rm, taken as r interleaved signals of m samples. Signal r - t is signal t backwards,
/// so only the signals 0 to r/2 are needed. They are paired as complex signals. If one is left over it is signal 0,
/// which has the symmetry of the whole.
/// </summary>
/// <param name="Count">r.</param>
/// <param name="Length">m.</param>
/// <param name="IsOdd">Whether the mirror image is negated, as it is for sines.</param>
internal sealed record SymmetricSignals(int Count, int Length, bool IsOdd)
{
    public const int MostSignals = 64;

    /// <summary>A shorter signal that is odd is all zeros.</summary>
    public const int ShortestSignal = 3;

    public int Period => Count * Length;

    /// <summary>The points from one axis of symmetry to the other, with those on the axes.</summary>
    public int HalfPeriod => Period / 2 + 1;

    public int Pairs => (Count / 2 + 1) / 2;

    public bool HasLoneSignal => Count / 2 % 2 == 0;

    /// <summary>The signal that is the real part of the first pair.</summary>
    public int FirstPaired => HasLoneSignal ? 1 : 0;

    /// <summary>The points of all the pairs.</summary>
    public int PairedPoints => Pairs * Length;

    /// <summary>The half period of the lone signal; 0 if there is none.</summary>
    public int LonePoints => HasLoneSignal ? Length / 2 + 1 : 0;

    /// <summary>Its samples there, which for an odd signal leave out the zeros on the axes.</summary>
    public int LoneSamples => HasLoneSignal && IsOdd ? (Length - 1) / 2 : LonePoints;

    /// <summary>Whether a pair has a sample on an axis of symmetry.</summary>
    public bool PairsMeetAxis => !HasLoneSignal || (Count % 2 == 0 && Length % 2 == 1);

    public static SymmetricSignals Checked(int count, int length, bool isOdd) =>
        count is >= 2 and <= MostSignals && length >= ShortestSignal && (long)count * length <= int.MaxValue
            ? new(count, length, isOdd)
            : throw new ArgumentException(
                $"There must be from 2 to {MostSignals} signals of at least {ShortestSignal} samples, "
                + $"and at most {int.MaxValue} samples in all.");
}
