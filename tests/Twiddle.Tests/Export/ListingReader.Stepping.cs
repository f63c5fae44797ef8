using System.Text.RegularExpressions;

namespace Twiddle.Tests;

// The syntax of a machine with stepping pointers.
internal sealed partial class ListingReader
{
    [GeneratedRegex(@"^\*(?<pointer>r\d+)((?<down>--)|(?<up>\+\+)(?<increment>r1[5-9])?)?$")]
    private static partial Regex Stepped();

    [GeneratedRegex(@"^(?<pointer>r\d+)\[((?<offset>-?\d+)\+)?(?<index>\*.*)\]$")]
    private static partial Regex Indexed();

    /// <summary>Runs one line, and returns the line after which to go on.</summary>
    private int RunStepping(int line)
    {
        switch (lines[line].Split(' '))
        {
            case [_]:
                return line;
            case ["if", var counter, ">", "0)", "goto", var label]:
                return counters[counter[1..^2]]-- > 0 ? Array.IndexOf(lines, label + ":") : line;
            case [var name, "=", var number] when name is ['C', ..] or ['r', '1', >= '5']:
                counters[name] = Whole(number);
                return line;
            case [['r', ..] name, ..] when !name.Contains('['):
                pointers[name] = Point(lines[line].Split(" = ")[1]);
                return line;
        }
        string[] sides = lines[line].Split(" = ");
        double value = sides[^1].Split(' ') switch
        {
            [var a] => Value(a),
            [var a, "+", var b] => Value(a) + Value(b),
            [var a, "-", var b] => Value(a) - Value(b),
            [var a, "*", var b] => Value(a) * Value(b),
            [var c, "+", var a, "*", var b] => Value(c) + Value(a) * Value(b),
            [var c, "-", var a, "*", var b] => Value(c) - Value(a) * Value(b),
            ["-", var c, "+", var a, "*", var b] => -Value(c) + Value(a) * Value(b),
            _ => throw new FormatException($"There is no instruction {lines[line]}."),
        };
        foreach (string destination in sides[..^1])
            Cell(destination) = value;
        return line;
    }

    private double Value(string operand) =>
        operand[0] is 'a' or 't' or '*' or 'r' ? Cell(operand) : Numbers(operand)[0];

    private ref double Cell(string operand)
    {
        if (operand[0] == 'a')
            return ref (registers[Whole(operand[1..])] ??= [double.NaN])[0];
        if (operand[0] == 't')
            return ref regions["local"][Whole(operand[1..])];
        var parts = (operand[0] == '*' ? Stepped() : Indexed()).Match(operand).Groups;
        var (region, position) = pointers[parts["pointer"].Value];
        if (operand[0] == 'r')
        {
            long offset = parts["offset"].Success ? Whole(parts["offset"].Value) : 0;
            return ref region[position + offset + (long)Cell(parts["index"].Value)];
        }
        long step = parts["increment"].Success ? counters[parts["increment"].Value]
            : parts["up"].Success ? 1
            : parts["down"].Success ? -1
            : 0;
        pointers[parts["pointer"].Value] = (region, position + step);
        return ref region[position];
    }
}
