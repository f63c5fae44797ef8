namespace Twiddle.Cli;

/// <summary>Levels relative to 1. An empty bin is at the floor, so that every level is a number.</summary>
internal static class Decibels
{
    public const double Floor = -300;

    public static double OfPower(double power) => Math.Max(Floor, 10 * Math.Log10(power));

    public static double OfAmplitude(double amplitude) => Math.Max(Floor, 20 * Math.Log10(amplitude));
}
