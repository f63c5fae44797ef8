namespace Twiddle.Formulas;

/// <summary>
/// pairs(r,m): of r interleaved real signals of m samples, makes h = ⌈r/2⌉ interleaved complex ones.
/// For an even r, signal j is 2j + i·(2j + 1).
/// For an odd r it is j + i·(j + h - 1), which takes the middle signal twice but keeps the strides even.
/// </summary>
internal sealed class Pairs(int signals, int length, bool isInverse)
    : RealStep((signals + 1L) / 2 * length, (long)signals * length, isInverse)
{
    internal override string Symbol => IsInverse ? "unpairs" : "pairs";

    internal override long[] Arguments => [signals, length];

    private protected override Formula Define()
    {
        int half = (signals + 1) / 2;
        Formula parts = IsInverse ? new Unpack(half * length) : new Pack(half * length);
        if (signals % 2 == 0)
            return parts;
        var order = new Gather(signals * length, 0, new(length, signals), new(half, 1), new(2, half - 1));
        return IsInverse ? new Scatter(order) * parts : parts * order;
    }
}
