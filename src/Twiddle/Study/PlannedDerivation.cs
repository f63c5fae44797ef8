namespace Twiddle.Study;

internal static class PlannedDerivation
{
    public static Derivation Of(int length) => new([], F(length));
}
