using System.Text;

namespace Twiddle.Cli;

/// <summary>What the name of a column says about its unit, and about time.</summary>
internal static class Units
{
    private const int LongestUnit = 10;

    /// <summary>Splits "Time (ms)", "t [µs]", "time_ms" or "Zeit in s" into lower-case words.</summary>
    public static string[] Words(string name) =>
        Spaced(name).ToLowerInvariant().Replace("time stamp", "timestamp").Replace("date time", "datetime")
            .Split(
                [' ', '\u00A0', '_', '-', '.', ',', ':', '/', '(', ')', '[', ']'],
                StringSplitOptions.RemoveEmptyEntries);

    /// <summary>The unit that all the names give in brackets, or null.</summary>
    public static string? SharedBy(string[] names)
    {
        string? UnitOf(string name) =>
            name.Split('(', '[') is [_, .., [_, .., ')' or ']'] last] ? last[..^1].Replace("Unit:", "").Trim() : null;
        return Array.TrueForAll(names, name => UnitOf(name) == UnitOf(names[0])) ? UnitOf(names[0]) : null;
    }

    public static bool IsTimeWord(string word) =>
        word is "time" or "times" or "timestamp" or "timestamps" or "datetime" or "date" or "elapsed" or "zeit"
            or "zeitstempel" or "temps" or "tiempo" or "tempo" or "tijd" or "tid" or "czas" or "время" or "时间" or "時間";

    public static bool IsIndexWord(string word) =>
        word is "index" or "idx" or "n" or "no" or "nr" or "#" or "sample" or "samples" or "sequence" or "seq" or "nseq"
            or "row" or "record" or "counter" or "packet" or "frame" or "scan";

    public static decimal? SecondsIn(string unit) => unit switch
    {
        "ps" or "picoseconds" => 1e-12m,
        "ns" or "nsec" or "nanosecond" or "nanoseconds" or "nanos" => 1e-9m,
        "us" or "µs" or "μs" or "usec" or "µsec" or "microsecond" or "microseconds" or "micros" => 1e-6m,
        "ms" or "msec" or "millisecond" or "milliseconds" or "millis" => 1e-3m,
        "s" or "sec" or "secs" or "second" or "seconds" => 1,
        "min" or "mins" or "minute" or "minutes" => 60,
        "h" or "hr" or "hrs" or "hour" or "hours" => 3600,
        "d" or "day" or "days" => Timestamp.SecondsPerDay,
        _ => null,
    };

    /// <summary>Whether a line between the names and the samples gives their units.</summary>
    public static bool AreUnits(string[] cells, string[] names)
    {
        bool IsUnitOfTime(string cell, int column) => Words(cell) is [var word]
            && (SecondsIn(word) is not null || word == "sequence")
            && (column == 0 || Words(names[column]).Any(IsTimeWord));
        return cells.All(cell => cell is [] or ['(', .., ')'] or ['[', .., ']'])
            || (cells.Length > 1 && cells.Where(IsUnitOfTime).Any())
            || (cells.Length > 1 && 2 * cells.Count(IsUnit) >= cells.Count(cell => cell != "") && !names.Any(IsUnit));
    }

    // Single letters but V are left out, since they name columns as often.
    private static bool IsUnit(string cell) => (cell.Length <= LongestUnit && cell.AsSpan().ContainsAny("/°%^²")
        && !cell.AsSpan().ContainsAny('(', '['))
        || cell is "V" or "mV" or "uV" or "µV" or "mA" or "Pa" or "kPa" or "hPa" or "bar" or "Hz" or "mm" or "kN"
            or "degC" or "Deg C" or "deg" or "rpm" or "dB" or "Volts" or "volts";

    // "TimeMs" is two words, but "mS" and "uSec" are one.
    private static string Spaced(string name)
    {
        var spaced = new StringBuilder();
        for (int i = 0; i < name.Length; i++)
        {
            bool mayEndWord = i > 1 && char.IsLower(name[i - 1]) && char.IsLetter(name[i - 2]);
            if (mayEndWord && (char.IsUpper(name[i]) || char.IsAsciiDigit(name[i])))
                spaced.Append(' ');
            spaced.Append(name[i]);
        }
        return spaced.ToString();
    }
}
