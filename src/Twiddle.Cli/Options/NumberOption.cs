using System.CommandLine;
using System.Globalization;

namespace Twiddle.Cli;

/// <summary>An option that takes numbers, with messages that say which ones.</summary>
internal sealed class NumberOption : Option<string>
{
    public NumberOption(string name, string placeholder, string description) : base(name) =>
        (HelpName, Description) = (placeholder, description);

    public int? Whole(ParseResult parsed, int least, int most = int.MaxValue) =>
        parsed.GetValue(this) is { } text ? Whole(text, least, most) : null;

    /// <summary>Whole numbers with commas between them.</summary>
    public int[]? List(ParseResult parsed, int least, int most) =>
        parsed.GetValue(this)?.Split(',').Select(text => Whole(text, least, most)).ToArray();

    /// <summary>A frequency such as 48000, 48k or 2.4MHz.</summary>
    public double? Hertz(ParseResult parsed)
    {
        if (parsed.GetValue(this) is not { } text)
            return null;
        string number = text.EndsWith("hz", StringComparison.OrdinalIgnoreCase) ? text[..^2] : text;
        int exponent = number is [.., var prefix] ? prefix switch { 'k' or 'K' => 3, 'M' => 6, 'G' => 9, _ => 0 } : 0;
        number = exponent > 0 ? $"{number[..^1].Trim()}e{exponent}" : number;
        return double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out double hertz)
            && double.IsFinite(hertz)
            ? hertz
            : throw new InputException($"{Name} needs a frequency such as 44100, 48k or 2.4MHz, not '{text}'.");
    }

    /// <summary>A time such as 1.5, 90s or 20ms, in seconds.</summary>
    public double? Seconds(ParseResult parsed)
    {
        if (parsed.GetValue(this) is not { } text)
            return null;
        int end = text.AsSpan().LastIndexOfAnyInRange('0', '9') + 1;
        return double.TryParse(text[..end], NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            && number * (double?)(end == text.Length ? 1 : Units.SecondsIn(text[end..].Trim()))
                is >= 0 and < double.PositiveInfinity and var seconds
            ? seconds
            : throw new InputException($"{Name} needs the seconds from the first sample, such as 1.5, not '{text}'.");
    }

    private int Whole(string text, int least, int most) =>
        int.TryParse(text, out int number) && number >= least && number <= most
        ? number
        : throw new InputException($"{Name} needs a whole number from {least} to {most}, not '{text}'.");
}
