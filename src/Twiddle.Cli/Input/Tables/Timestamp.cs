using System.Globalization;
using System.Text.RegularExpressions;

namespace Twiddle.Cli;

/// <summary>
/// Dates and times of day as seconds. They are decimals, which keep the nanoseconds that a double of this size would
/// lose.
/// </summary>
internal static partial class Timestamp
{
    public const int SecondsPerDay = 86400;

    /// <summary>
    /// Null if the cell is no date, time of day or both. <paramref name="isDayFirst"/> settles 01/02/2024.
    /// </summary>
    public static decimal? Parse(string cell, bool isDayFirst)
    {
        if (cell.Length is < 4 or > 64 || !cell.AsSpan().ContainsAnyInRange('0', '9')
            || !cell.AsSpan(1).ContainsAny(":-/. "))
            return null;
        var clock = Clock().Match(cell);
        if (!clock.Success)
            return Days(cell, isDayFirst) * (decimal)SecondsPerDay;
        string date = cell[..clock.Index].TrimEnd('T', 't', '_', ',', ' ', '+');
        if (date is "-" or "−")
            return -Seconds(clock.Groups);
        return (date.Length == 0 ? 0 : Days(date, isDayFirst)) * (decimal)SecondsPerDay + Seconds(clock.Groups);
    }

    private static decimal Seconds(GroupCollection parts)
    {
        decimal Part(string name) =>
            parts[name].Success ? decimal.Parse(parts[name].Value.Replace(',', '.'), CultureInfo.InvariantCulture) : 0;

        // Two fields are hours and minutes, unless the second has a fraction, as on a stopwatch.
        if (parts["fraction"].Success && !parts["second"].Success)
            return 60 * Part("hour") + Part("minute") + Part("fraction");
        decimal hour = parts["half"].Success
            ? Part("hour") % 12 + (parts["half"].Value is "p" or "P" ? 12 : 0)
            : Part("hour");
        decimal zone = (60 * Part("zoneHour") + Part("zoneMinute")) * (parts["zoneSign"].Value == "-" ? -1 : 1);
        return 60 * (60 * hour + Part("minute") - zone) + Part("second") + Part("fraction");
    }

    private static int? Days(string date, bool isDayFirst)
    {
        // pandas writes a duration as "2 days 03:00:00", and one below zero as "-1 days +23:00:00".
        if (date.Split(' ') is [var count, "day" or "days"])
            return int.TryParse(count, CultureInfo.InvariantCulture, out int days) ? days : null;
        string[] fields = date.Split('-', '/', '.');
        if (fields.Length == 3 && fields.All(field => field.Length is 1 or 2 or 4 && field.All(char.IsAsciiDigit)))
            return Days(fields, isDayFirst);
        // A month by its English name, with a day and a year.
        bool mayBeNamed = date.Count(char.IsAsciiLetter) >= 3 && date.Count(char.IsAsciiDigit) >= 3;
        return mayBeNamed && DateOnly.TryParse(date, CultureInfo.InvariantCulture, out var day) ? day.DayNumber : null;
    }

    private static int? Days(string[] fields, bool isDayFirst)
    {
        int[] numbers = Array.ConvertAll(fields, field => int.Parse(field, CultureInfo.InvariantCulture));
        int lastAsYear = fields[2].Length switch
        {
            2 => CultureInfo.InvariantCulture.Calendar.ToFourDigitYear(numbers[2]),
            4 => numbers[2],
            _ => 0,
        };
        var (year, month, day) = fields[0].Length == 4 ? (numbers[0], numbers[1], numbers[2])
            : isDayFirst ? (lastAsYear, numbers[1], numbers[0])
            : (lastAsYear, numbers[0], numbers[1]);
        bool exists = year > 0 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month);
        return exists ? new DateOnly(year, month, day).DayNumber : null;
    }

    [GeneratedRegex("""
        (?<![0-9:]) (?<hour>[0-9]{1,4}) : (?<minute>[0-5][0-9]) (: (?<second>[0-6][0-9]))?
        (?<fraction>[.,][0-9]{1,15})? \s* ((?<half>[AaPp]) \.? [Mm] \.?)? \s* (Z | z | UTC | GMT)?
        ((?<zoneSign>[+-]) (?<zoneHour>[0-9]{2}) :? (?<zoneMinute>[0-9]{2})?)? $
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Clock();
}
