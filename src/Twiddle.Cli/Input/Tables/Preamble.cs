using System.Text.RegularExpressions;

namespace Twiddle.Cli;

/// <summary>What the text above a table's samples states: their rate or step, their count, the unit of times.</summary>
internal sealed partial class Preamble
{
    private const int LongestLine = 1 << 13;
    private const RegexOptions Options =
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture;

    private readonly Separator separator;
    private readonly char decimalMark;
    private readonly HashSet<string> words = [];

    /// <summary>Reads some lines, the last <paramref name="headerLines"/> of which name the columns.</summary>
    public Preamble(List<TextLine> lines, int headerLines, Separator separator, char decimalMark)
    {
        (this.separator, this.decimalMark) = (separator, decimalMark);
        foreach (var (text, line) in Statements(lines))
        {
            if (!text.AsSpan().ContainsAnyInRange('0', '9'))
                continue;
            // In "Interval,1,000" the commas part cells; in "Rate: 1,000 Hz" they do not.
            bool hasCells = separator == Separator.Comma && !text.AsSpan().ContainsAny(":=\"");
            ReadQuantities(hasCells ? text.Replace(',', '\t') : text, $"line {line}");
            words.UnionWith(text.Split([' ', '\t', ',', ';', ':', '=']));
        }
        foreach (var line in lines[..^headerLines])
        {
            if (TimeUnit is null && line.Text.Length <= LongestLine && UnitIn(line.Text.ToString()) is { } unit)
                TimeUnit = new(unit, $"line {line.Number}");
        }
    }

    /// <summary>In hertz.</summary>
    public List<Stated<double>> Rates { get; } = [];

    /// <summary>Of samples.</summary>
    public List<Stated<double>> Counts { get; } = [];

    /// <summary>A word that <see cref="Units.SecondsIn"/> knows.</summary>
    public Stated<string>? TimeUnit { get; }

    public bool SpeaksOfTime => Rates.Count > 0 || TimeUnit is not null;

    /// <summary>The rate that a text such as "fs=8000" or "dt=0.001" states.</summary>
    public static Stated<double>? RateStatedBy(string text) =>
        new Preamble([new(1, text.AsMemory())], 0, Separator.None, '.').Rates.FirstOrDefault();

    /// <summary>Whether a number stands anywhere, other than as a rate.</summary>
    public bool Mentions(double whole) => words.Contains($"{whole}") && !Rates.Exists(rate => rate.Value == whole);

    // The reciprocal of 2e-6 is not quite 500000.
    private static double? Checked(double rate) => rate is >= 1e-30 and <= 1e30 ? Readable.Rounded(rate, 14) : null;

    private static string? UnitIn(string text) => UnitOfTime().Matches(text)
        .Select(match => match.Groups["unit"].Value.ToLowerInvariant())
        .FirstOrDefault(unit => Units.SecondsIn(unit) is not null);

    private static double? HertzIn(string unit)
    {
        var match = UnitOfRate().Match(unit);
        return !match.Success ? null : match.Groups["prefix"].Value switch
        {
            "" => 1,
            "k" or "K" => 1e3,
            "m" when unit == "mHz" => 1e-3,
            "m" or "M" => 1e6,
            _ => 1e9,
        };
    }

    // A value stands after its name, in the cell under it, or before it as in "4000 0.005 NPTS, DT".
    private IEnumerable<(string Text, int Line)> Statements(List<TextLine> lines)
    {
        lines = lines.FindAll(line => line.Text.Length <= LongestLine);
        foreach (var line in lines)
        {
            string text = line.Uncommented.Text.ToString();
            string[] parts = text.Split([' ', '\t', ','], StringSplitOptions.RemoveEmptyEntries);
            int half = parts.Length / 2;
            bool isTurned = half > 1 && parts.TakeWhile(Cell.IsValue).Count() == half;
            text = isTurned ? string.Join("; ", parts[half..].Zip(parts, (name, value) => $"{name}={value}")) : text;
            yield return (NumberWithWord().Replace(text, match => Restated(match.Groups)), line.Number);
        }
        foreach (var (upper, lower) in lines.Zip(lines.Skip(1)))
        {
            foreach (var (name, value) in separator.Split(upper.Uncommented).Zip(separator.Split(lower.Uncommented)))
            {
                if (value is [>= '0' and <= '9', ..] && !name.AsSpan().ContainsAnyInRange('0', '9'))
                    yield return ($"{name}={value}", lower.Number);
            }
        }
    }

    private static string Restated(GroupCollection parts) =>
        $"{parts[0]}; {(parts["count"].Success ? "npts" : "fs")}={parts["number"]};";

    private void ReadQuantities(string text, string place)
    {
        foreach (Match match in Quantity().Matches(text))
        {
            string digits = match.Groups["number"].Value;
            if (!NumberText.TryParseReal(digits, NumberText.DecimalMarkOf(digits) ?? decimalMark, out double number))
                continue;
            if (match.Groups["count"].Success)
            {
                if (double.IsInteger(number) && number > 0 && match.Groups["unit"].Value is not ("k" or "K" or "M"))
                    Counts.Add(new(number, place));
                continue;
            }
            bool isRate = match.Groups["rate"].Success;
            double? Factor(string unit) => isRate ? HertzIn(unit) : (double?)Units.SecondsIn(unit.ToLowerInvariant());

            // A word next to the number must be its unit: "FS = 10 V" is a full scale. The next cell may be anything.
            var unit = match.Groups["unit"];
            double? factor = unit.Success ? Factor(unit.Value) : Factor(match.Groups["next"].Value) ?? 1;
            if (number * factor is { } value && Checked(isRate ? value : 1 / value) is { } rate)
                Rates.Add(new(rate, place, match.Groups["vague"].Success));
        }
    }

    [GeneratedRegex("""
        (?<!\p{L})
        ( (?<rate> (samp(le|ling)?|acquisition|abtast|(?<vague>scan|data|frame)) [ _.-]? (rate|freq(uency|uenz)?)
            | f_?samp(le)? | samples [ _]? per [ _]? sec(ond)? | sampled [ ] at | f_?s | s_?rate | sfreq | odr
            | (?<!\p{L}[ _-]) ((?<vague>rate)|sr) )
        | sampl(e|ing) [ _.-]? (interval|period|(?<vague>time)|step|spacing) | (time|t|x) [ _]? (step|interval|delta)
            | delta [ _]? [xt] | [dΔ]t | (x|t|time|horizontal) [ _]? (incr?|increment|interval) | spaced [ ] at
            | (?<!\p{L}[ _-]) (?<vague>increment|interval)
        | (?<count> n_?pts | ndata | (record|data) [ _]? length | (sample|point) [ _]? count
            | ((n|no\.?|num|number|total) [ _]? (of [ _]?)? | (?<!\p{L}[ _-])) (data [ _]?)? (points|samples|values) ) )
        ( [ _]* [(\[] (?<unit>[^()\[\]]{1,12}) [)\]] | ([ ]in[ ]|[ _/]) (?<unit>\p{L}{1,12}) (?=[ ]*[\t:=,;"]) )?
        [\s:=,;|"]* (ch(annel)? [ ]? [0-9a-h] : [ ]*)? \+?
        (?<number> (?> [0-9]* \.? [0-9]+ ([.,'][0-9]+ | [ ][0-9]{3}(?![0-9.]))* (e[+-]?[0-9]+)? ) ) (?![:/-][0-9])
        (?= [ ]* [(\[]? (?<unit> (?>[\p{L}/]+) ) (?![ ]*[:=]) | "? [\t,;|] [ "]* (?<next>[\p{L}/]+) | )
        """, Options)]
    private static partial Regex Quantity();

    [GeneratedRegex("""
        (?<![\w.,]) (?<number> [0-9]+ (\.[0-9]+)? ) [ ]+
        ( sps | samples (/|[ ]per[ ]) s(ec(ond)?)? | (?<count> (data[ ])? (points|samples|values) (?![ ]per|/) ) ) \b
        """, Options)]
    private static partial Regex NumberWithWord();

    [GeneratedRegex(@"^ (?<prefix>[kmg]?) (hz|hertz|sps|fps | (s|sa|samples?) (/s|/sec|/second)? | /s) $", Options)]
    private static partial Regex UnitOfRate();

    [GeneratedRegex("""
        ( (?<!\p{L}) (time(stamp)?s? | horizontal | x | t) ([ _-]? (axis|column|values|base|are|is))*
            ( [ _-]? (units?(_label)? | resolution | format | in) [\W_]+ | [ ]* [(\[:=] [ ]* )
        | (units? [ ] of [ ] time | ^\W* units? (?![ ]of)) \W+ )
        (?<unit> (?>\p{L}+) ) (?! \W* [0-9])
        """, Options)]
    private static partial Regex UnitOfTime();
}
