using System.Text.RegularExpressions;
using Twiddle.Backends;
using Twiddle.Backends.Source;
using Twiddle.Code;
using Twiddle.Kernels;

namespace Twiddle.Export;

/// <summary>What an exported file says about itself. It is all ASCII, which every compiler reads alike.</summary>
internal static partial class HeadComment
{
    /// <summary>About seven lines, which hold Pease's algorithm for 4,096 points.</summary>
    private const int LongestFormula = 800;

    /// <summary>How much stays of each end of a formula that is cut short.</summary>
    private const int KeptOfEachEnd = 150;

    private const string Indent = "    ";

    public static string InAscii(Formula formula) => formula.ToString().Replace("⊗", "(x)").Replace("⊕", "(+)");

    /// <summary>The comment: paragraphs, and then the command. That and any indented line are never broken.</summary>
    public static string Of(IEnumerable<string> paragraphs, ExportRequest request)
    {
        var text = new CodeText();
        foreach (string paragraph in paragraphs)
        {
            foreach (string part in paragraph.ReplaceLineEndings("\n").Split('\n'))
            {
                if (part.StartsWith(Indent, StringComparison.Ordinal))
                    text.Add($"// {part}");
                else
                    text.Fill(part.Split(' '), "// ");
            }
            text.Add("//");
        }
        string note = request.Subject.Length > LongestFormula ? " (with the formula on standard input)" : "";
        text.Add($"// Made by{note}: {Command(request)}", "");
        return text.ToString();
    }

    public static string Title(ExportedTransform transform, bool isFixedPoint) =>
        transform.Normalizer is { } normalizer
            ? $"{transform.Title}, {normalizer.ScaleFor(isFixedPoint).Words}."
            : $"{transform.Title}.";

    public static string Arrays(SourceMemory memory, string type)
    {
        string Data(long scalars, bool isComplex) => isComplex
            ? $"{scalars / 2} complex numbers ({scalars} of type {type}, each real part before its imaginary part)"
            : $"{scalars} real numbers of type {type}";

        var (input, output) = (Data(memory.Input, memory.IsInputComplex), Data(memory.Output, memory.IsOutputComplex));
        return input == output
            ? $"The input and the output are each {input}."
            : $"The input is {input}. The output is {output}.";
    }

    /// <summary>A formula under a heading. A long one loses its lists of entries, and then its middle.</summary>
    public static string Shown(Formula formula, string heading)
    {
        string whole = InAscii(formula);
        string text = whole.Length <= LongestFormula ? whole : Entries().Replace(whole, "$1(...)");
        if (text.Length > LongestFormula)
        {
            int endOfStart = text.LastIndexOf(' ', KeptOfEachEnd);
            int startOfEnd = text.IndexOf(' ', text.Length - KeptOfEachEnd);
            text = $"{text[..Math.Max(0, endOfStart)]} ...{(startOfEnd < 0 ? "" : text[startOfEnd..])}";
        }
        string note = text == whole ? "" : $", shortened from {whole.Length} characters";
        return $"{Printable(heading)}{note} (the rightmost factor acts first):\n{text}";
    }

    /// <summary>The counts of scalar code without fused operations.</summary>
    public static string Operations(Routine scalarCode)
    {
        var counts = OperationCounts.Of(scalarCode);
        return $"Operations: {counts.Additions} real additions and {counts.Multiplications} real multiplications.";
    }

    /// <summary>The command line that gives the same file, quoted for a POSIX shell.</summary>
    public static string Command(ExportRequest request)
    {
        static string? Option(string name, object? value) => value is null ? null : $"--{name} {Quoted($"{value}")}";
        static string? Flag(string name, bool isSet) => isSet ? $"--{name}" : null;
        static string? List(IReadOnlyList<int>? numbers) =>
            numbers is null or [] ? null : string.Join(',', numbers.Select(number => CodeText.Sum([], number)));
        static string Word(Enum value) => value.ToString().ToLowerInvariant();

        var options = request.Options;
        string?[] words =
        [
            "twiddle emit",
            request.Subject.Length > LongestFormula ? "-" : Quoted(request.Subject),
            Option("lang", Word(request.Language)),
            Option("name", options.Name),
            Option("transform", options.Transform == EmitTransform.Dft ? null : Word(options.Transform)),
            Option("type", options.Type),
            Option("axes", List(options.Axes)),
            Flag("convolution", options.Filter is not null),
            Option("filter", options.Filter is null ? null : options.FilterPath ?? "taps.csv"),
            Option("algorithm", options.Algorithm),
            Option("radix", List(options.Radices)),
            Option("rules", options.Rules is { } rules ? rules.Path ?? "my.rules" : null),
            .. (options.Rewrites ?? []).Select(rule => Option("rule", rule)),
            Option("machine", options.Machine?.Source),
            Option("precision", request.Precision),
            Option("butterflies", options.Butterflies),
            Flag("inverse", options.IsInverse),
            Flag("real", options.IsReal),
            Option("norm", options.Normalization == Normalization.Backward ? null : Word(options.Normalization)),
            Option("scaling", options.Scaling == FixedPointScaling.Fixed ? null : Word(options.Scaling)),
            Flag("batch", options.HasBatch),
            Flag("compact", options.IsCompact),
        ];
        return string.Join(' ', words.OfType<string>());
    }

    /// <summary>
    /// The closing quote also keeps a backslash or a trigraph from the end of the line, where C would join it.
    /// </summary>
    private static string Quoted(string word) =>
        word.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_' or '.' or '/' or ',' or ':')
            ? word
            : $"'{Printable(word).Replace("'", @"'\''")}'";

    private static string Printable(string text) =>
        string.Concat(text.Select(letter => letter is >= ' ' and <= '~' ? letter : '?'));

    /// <summary>A literal and its entries, which may have brackets of their own, one deep.</summary>
    [GeneratedRegex(@"\b(diag|matrix|perm)\((?>[^()]+|\([^()]*\))*\)")]
    private static partial Regex Entries();
}
