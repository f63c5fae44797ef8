namespace Twiddle.Cli;

internal enum MissingSamples { Refuse, Zero, Interpolate }

internal enum UnevenTimes { Interpolate, Hold, Refuse }

internal enum TableLayout { Columns, Rows, Wrapped }

/// <summary>What the user said about the input. Each setting settles something that a file can leave open.</summary>
internal sealed record ReadSettings
{
    public string? Format { get; init; }

    public double? Rate { get; init; }

    public string? Column { get; init; }

    /// <summary>Whether two channels are I and Q, or null if the user did not say.</summary>
    public bool? IsIq { get; init; }

    /// <summary>Whether the input must be channels in time, as for a spectrum, and cannot be just any matrix.</summary>
    public bool IsTimeSeries { get; init; }

    /// <summary>Whether the user named axes, and so has a matrix in mind.</summary>
    public bool NamesAxes { get; init; }

    /// <summary>The channels of raw samples.</summary>
    public int? Channels { get; init; }

    /// <summary>The stretch to read, in seconds from the first sample.</summary>
    public (double? Start, double? End) Stretch { get; init; }

    /// <summary>How the samples lie in a table or a matrix, or null if the user did not say.</summary>
    public TableLayout? Layout { get; init; }

    /// <summary>The name or number of a table's time column, or "none".</summary>
    public string? Time { get; init; }

    /// <summary>The unit of a time column that names none: one of <see cref="Cli.TimeUnit.Names"/>.</summary>
    public string? TimeUnit { get; init; }

    /// <summary>What to do about uneven times, or null if the user did not say.</summary>
    public UnevenTimes? Uneven { get; init; }

    /// <summary>The name or number of the array or sheet to read, in a file that has several.</summary>
    public string? ArrayName { get; init; }

    public char? DecimalMark { get; init; }

    /// <summary>The numbers of the first and the last line that hold samples.</summary>
    public (int? First, int? Last) Lines { get; init; }

    public MissingSamples Missing { get; init; }

    /// <summary>Told of each choice that the reader made by itself.</summary>
    public Action<string> Note { get; init; } = _ => { };
}
