using System.Globalization;
using Twiddle.Planning;

namespace Twiddle.Build;

/// <summary>A TwiddlePlan item of a project file, checked.</summary>
internal sealed class PlanItem
{
    /// <summary>Beyond this length, the tables would add hundreds of megabytes to a program.</summary>
    public const int LongestAxis = 1 << 20;

    private const char Separator = '|';
    private const int FieldCount = 7;

    private static readonly (string Name, Kind)[] Kinds = [.. Kind.Named.Select(kind => (kind.Name, kind))];

    private static readonly (string Name, int)[] Precisions =
        [("double", sizeof(double)), ("single", sizeof(float)), ("float", sizeof(float))];

    private static readonly (string Name, Normalization)[] Normalizations =
        [("backward", Normalization.Backward), ("ortho", Normalization.Ortho), ("forward", Normalization.Forward)];

    private readonly int[] shape;
    private readonly int scalarBytes;
    private readonly PlanOptions options;

    private PlanItem(string[] fields)
    {
        ShapeText = fields[0];
        string[] lengths = ShapeText.Split('x', 'X', '×');
        shape = Integers(lengths, "A shape is whole numbers with x between them, such as 480x640.");
        Kind = Choose("Kind", fields[1], Kinds);
        scalarBytes = Choose("Precision", fields[2], Precisions);
        options = new()
        {
            Normalization = Choose("Normalization", fields[3], Normalizations),
            Axes = fields[4] == "" ? null : Integers(Words(fields[4]), "Axes must be a list such as 1,2."),
        };
        (string, BuiltMachine)[] machines = [.. BuiltMachine.All.Select(known => (known.Machine.Name, known))];
        Machines = [.. Words(fields[5]).Select(name => Choose("Machine", name, machines)).Distinct()];
        if (Machines.Length == 0)
            throw new ArgumentException("Machine names no machine.");
        WisdomPath = fields[6] == "" ? null : fields[6].Replace('\\', '/');

        var problem = ProblemOn(Machine.Host, wisdom: null);
        _ = Kind.ShapeOfBins(problem);
        if (problem.Axes.Any(axis => shape[axis] > LongestAxis))
            throw new ArgumentException($"A built plan transforms axes of at most {LongestAxis} points.");
    }

    public string ShapeText { get; }

    public Kind Kind { get; }

    public BuiltMachine[] Machines { get; }

    public string? WisdomPath { get; }

    /// <summary>Reads a line of Twiddle.targets: the shape and the metadata, with bars between them.</summary>
    public static PlanItem Parse(string line) => new(line.Split(Separator, FieldCount, StringSplitOptions.TrimEntries));

    public static string ShapeIn(string line) => line.Split(Separator)[0];

    public Problem ProblemOn(Machine machine, Wisdom? wisdom) =>
        new(shape, options with { Wisdom = wisdom }, new(machine, scalarBytes));

    private static string[] Words(string list) => list.Split([',', ';', ' '], StringSplitOptions.RemoveEmptyEntries);

    private static int[] Integers(string[] words, string complaint) => Array.ConvertAll(words, word =>
        int.TryParse(word, CultureInfo.InvariantCulture, out int number)
            ? number
            : throw new ArgumentException(complaint));

    /// <summary>The first choice is the default.</summary>
    private static T Choose<T>(string metadata, string word, (string Name, T Value)[] choices)
    {
        int found = Array.FindIndex(choices, choice =>
            word == "" || word.Equals(choice.Name, StringComparison.OrdinalIgnoreCase));
        string names = string.Join(", ", choices.Select(choice => choice.Name));
        return found >= 0
            ? choices[found].Value
            : throw new ArgumentException($"{metadata} is \"{word}\", but must be one of {names}.");
    }
}
