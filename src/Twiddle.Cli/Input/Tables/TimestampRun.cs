using System.Buffers;
using System.Globalization;

namespace Twiddle.Cli;

/// <summary>
/// Parses the timestamps of one column. Most differ from the one before only in their seconds, which is quick to read.
/// </summary>
internal sealed class TimestampRun(bool isDayFirst)
{
    private const int LongestSeconds = 18;
    private static readonly SearchValues<char> DigitsAndPoint = SearchValues.Create("0123456789.");

    private string last = "";
    private decimal? lastTime;
    private decimal minute;
    private Range? secondsOfLast;

    public decimal? Parse(string cell)
    {
        if (cell == last)
            return lastTime;
        if (secondsOfLast is { } place && IsInSameMinute(cell, place) && SecondsIn(cell.AsSpan()[place]) is { } seconds)
            return minute + seconds;

        (last, lastTime, secondsOfLast) = (cell, Timestamp.Parse(cell, isDayFirst), null);
        if (FindSeconds(cell) is { } found && lastTime - SecondsIn(cell.AsSpan()[found]) is { } start)
            (minute, secondsOfLast) = (start, found);
        return lastTime;
    }

    // The seconds follow "hh:mm:". Their end is counted from the end of the cell, since their digits may vary.
    private static Range? FindSeconds(string cell)
    {
        int colon = cell.IndexOf(':');
        if (colon < 0 || cell[0] is '-' or '−' || cell.AsSpan(colon) is not [':', _, _, ':', _, _, ..])
            return null;
        int start = colon + 4, length = cell.AsSpan(start).IndexOfAnyExcept(DigitsAndPoint);
        return start..^(length < 0 ? 0 : cell.Length - start - length);
    }

    private static decimal? SecondsIn(ReadOnlySpan<char> text) =>
        text is [>= '0' and <= '5', >= '0' and <= '9'] or [>= '0' and <= '5', _, '.', _, ..]
            && text.Length <= LongestSeconds
        && decimal.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out decimal seconds)
            ? seconds
            : null;

    private bool IsInSameMinute(string cell, Range seconds) =>
        cell.Length > seconds.Start.Value + seconds.End.Value
        && cell.AsSpan().StartsWith(last.AsSpan()[..seconds.Start])
        && cell.AsSpan().EndsWith(last.AsSpan()[seconds.End..]);
}
