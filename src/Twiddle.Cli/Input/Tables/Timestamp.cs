using System.Globalization;
using System.Text.RegularExpressions;

namespace Twiddle.Cli;

/// <summary>Dates and times of day as seconds. They are decimals, which keep the nanoseconds that a double of this size would lose.</summary>
internal static partial class Timestamp
{
    public const int SecondsPerDay = 86400;

    /// <summary>Null if the cell is no date, time of day or both. <paramref name="isDayFirst"/> settles 01/02/2024.</summary>
    public static decimal? Parse(string cell, bool isDayFirst)
    {
        if (cell.Length is < 4 or > 64 || !cell.AsSpan().ContainsAnyInRange('0', '9') || !cell.AsSpan(1).ContainsAny(":-/. "))
            return null;
        var clock = Clock().Match(cell);
        if (!clock.Success)
            return Days(cell, isDayFirst) * (decimal)SecondsPerDay;
        string date = cell[..clock.Index].TrimEnd('T', 't', '_', ',', ' ');
        return (date.Length == 0 ? 0 : Days(date, isDayFirst)) * (decimal)SecondsPerDay + Seconds(clock.Groups);
    }

    private static decimal Seconds(GroupCollection parts)
    {
        decimal Part(string name) => parts[name].Success ? decimal.Parse(parts[name].Value.Replace(',', '.'), CultureInfo.InvariantCulture) : 0;

        // Two fields are hours and minutes, unless the second has a fraction, as on a stopwatch.
        if (parts["fraction"].Success && !parts["second"].Success)
            return 60 * Part("hour") + Part("minute") + Part("fraction");
        decimal hour = parts["half"].Success ? Part("hour") % 12 + (parts["half"].Value is "p" or "P" ? 12 : 0) : Part("hour");
        decimal zone = (60 * Part("zoneHour") + Part("zoneMinute")) * (parts["zoneSign"].Value == "-" ? -1 : 1);
        return 60 * (60 * hour + Part("minute") - zone) + Part("second") + Part("fraction");
    }

    private static int? Days(string date, bool isDayFirst)
    {
        string[] fields = date.Split('-', '/', '.');
        if (fields.Length == 3 && fields.All(field => field.Length is 1 or 2 or 4 && field.All(char.IsAsciiDigit)))
        {
            int[] n = Array.ConvertAll(fields, field => int.Parse(field, CultureInfo.InvariantCulture));
            int lastAsYear = fields[2].Length == 2 ? CultureInfo.InvariantCulture.Calendar.ToFourDigitYear(n[2]) : fields[2].Length == 4 ? n[2] : 0;
            var (year, month, day) = fields[0].Length == 4 ? (n[0], n[1], n[2]) : isDayFirst ? (lastAsYear, n[1], n[0]) : (lastAsYear, n[0], n[1]);
            return year > 0 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month) ? new DateOnly(year, month, day).DayNumber : null;
        }
        // A month by its English name, with a day and a year.
        return date.Count(char.IsAsciiLetter) >= 3 && date.Count(char.IsAsciiDigit) >= 3 && DateOnly.TryParse(date, CultureInfo.InvariantCulture, out var named)
            ? named.DayNumber
            : null;
    }

    [GeneratedRegex("""
        (?<![0-9:]) (?<hour>[0-9]{1,4}) : (?<minute>[0-5][0-9]) (: (?<second>[0-6][0-9]))? (?<fraction>[.,][0-9]{1,15})?
        \s* ((?<half>[AaPp]) \.? [Mm] \.?)? \s* (Z | z | UTC | GMT)? ((?<zoneSign>[+-]) (?<zoneHour>[0-9]{2}) :? (?<zoneMinute>[0-9]{2})?)? $
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Clock();
}
