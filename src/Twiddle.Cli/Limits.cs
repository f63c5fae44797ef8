namespace Twiddle.Cli;

/// <summary>The limits that docs/command-line.md states. Each is checked before memory is taken.</summary>
internal static class Limits
{
    /// <summary>Real numbers in an array that is held whole; a complex one counts twice.</summary>
    public const int Numbers = 1 << 28;

    /// <summary>Bytes of a file that is held whole: a table, or compressed audio from a pipe.</summary>
    public const int FileBytes = 1 << 29;

    public const int Channels = 1 << 16;
    public const int Rank = 32;
    public const int LineLength = 1 << 24;

    /// <summary>Samples in one segment, over all channels.</summary>
    public const int SegmentSamples = 1 << 25;

    public static int CheckNumbers(double count, string what) => count <= Numbers
        ? (int)count
        : throw new InputException($"{what} has more than {Numbers:N0} numbers, the limit for an array that is held in memory.");
}
