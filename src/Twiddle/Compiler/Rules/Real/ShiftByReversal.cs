namespace Twiddle.Rules.Real;

/// <summary>
/// In an odd period, half a step from one axis of symmetry is a whole number of steps from the other. So types VI to
/// VIII are type V read from that end, which alternates the signs on the other side. With S = diag(1, -1, 1, …) and V
/// the transform of type V that has the same size and period: VI = S·V·J, VII = J·V·S and VIII = S·J·V·S·J.
/// </summary>
internal sealed class ShiftByReversal : BreakdownRule<Trigonometric>
{
    public override string Name => "shift-by-reversal";

    public static Formula Of(Trigonometric transform)
    {
        int n = transform.Size;
        var fifth = new Trigonometric(isSine: transform.Period > 2L * n, type: 5, n);
        Formula Side(bool isReversed, bool alternates) =>
            (alternates ? new RootProgression(n, 2, 0, 1) : I(n)) * (isReversed ? J(n) : I(n));

        var samples = Side(isReversed: transform.ShiftsTime, alternates: transform.ShiftsFrequency);
        var bins = Side(isReversed: transform.ShiftsFrequency, alternates: transform.ShiftsTime);
        return bins * fifth * (transform.ShiftsFrequency ? OwnPass(samples) : samples);
    }

    public override IEnumerable<Formula> Expand(Trigonometric transform) => transform.Type > 5 ? [Of(transform)] : [];
}
