using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;

namespace Twiddle.Tests;

/// <summary>
/// Runs the text of a listing, in double, by the syntax in docs/machines.md. It takes only the tables and the sizes of
/// the regions from the compiler, so it shows that what is printed is a whole and right program, within the machine's
/// registers.
/// </summary>
internal sealed partial class ListingReader
{
    private readonly string[] lines;
    private readonly Dictionary<string, double[]> regions;
    private readonly Dictionary<string, (double[] Region, long Position)> pointers = [];
    private readonly Dictionary<string, long> counters = [];
    private readonly double[][] registers;
    private int length = 1;

    private ListingReader(MachineProgram program, Complex[] input)
    {
        var routine = program.Routine;
        double[] Blank(long count) => [.. Enumerable.Repeat(double.NaN, (int)count)];
        lines = [.. program.Listing.Select(line => line.Trim())];
        registers = new double[program.Machine.Registers][];
        regions = new()
        {
            ["input"] = [.. input.SelectMany(value => new[] { value.Real, value.Imaginary })],
            ["output"] = Blank(2 * program.Formula.Rows),
            ["work"] = Blank(routine.Memory.Work),
            ["scratch"] = Blank(routine.Memory.Scratch),
            ["local"] = Blank(routine.Memory.Local),
            ["constants"] = [.. routine.Constants],
            ["indices"] = [.. routine.Indices.Select(index => (double)index)],
        };
    }

    public static Complex[] Run(MachineProgram program, Complex[] input)
    {
        var reader = new ListingReader(program, input);
        reader.RunFrom(0);
        return [.. reader.regions["output"].Chunk(2).Select(pair => new Complex(pair[0], pair[1]))];
    }

    private static long Whole(string text) => long.Parse(text.Replace(" ", ""), CultureInfo.InvariantCulture);

    private static double[] Numbers(string text) =>
        Array.ConvertAll(text.Trim('(', ')').Split(' '), word => double.Parse(word, CultureInfo.InvariantCulture));

    [GeneratedRegex(
        @"^(?<all>all)?\[(?<pointer>A\d+)( \+ (?<each>each)?(?<index>\[.*?\]))?(?<offset> [+-] \d+)?\]"
        + @"( stride (?<stride>-?\d+))?( lanes (?<lanes>\d+))?$")]
    private static partial Regex Memory();

    /// <summary>Runs up to the matching end, and returns its line.</summary>
    private int RunFrom(int line)
    {
        for (; line < lines.Length && lines[line] != "end"; line++)
        {
            if (lines[line] is "" or "barrier" or [';', ..])
                continue;
            if (lines[line].Contains(" = ") || lines[line] is ['i', 'f', ..] or [.., ':'])
            {
                line = RunStepping(line);
                continue;
            }
            var (mnemonic, operands) = (lines[line][..8].Trim(), lines[line][9..].Split(" on ")[0].Split(", "));
            if (mnemonic == "loop")
                line = Repeat(line + 1, [$"turn < {operands[0]}"]);
            else if (mnemonic == "for")
                line = Repeat(line + 1, operands is ["once"] ? [] : operands);
            else
                Execute(mnemonic, operands);
        }
        return line;
    }

    private int Repeat(int first, string[] ranges)
    {
        if (ranges is [])
            return RunFrom(first);
        int end = 0;
        string[] parts = ranges[0].Split(" < ");
        for (long value = 0; value < Whole(parts[1]); value++)
        {
            counters[parts[0]] = value;
            end = Repeat(first, ranges[1..]);
        }
        return end;
    }

    private void Execute(string mnemonic, string[] operands)
    {
        switch (mnemonic)
        {
            case "length":
                length = (int)Whole(operands[0]);
                return;
            case "point":
                pointers[operands[0]] = Point(operands[1]);
                return;
            case "advance":
                var advanced = pointers[operands[0]];
                pointers[operands[0]] = (advanced.Region, advanced.Position + Whole(operands[1]));
                return;
            case "store":
                var (region, places) = Locate(operands[0]);
                foreach (var (lane, place) in places.Index())
                    region[place] = Read(operands[1])[lane];
                return;
        }
        double[][] x = Array.ConvertAll(operands[1..], Read);
        double[] joined = [.. x.SelectMany(lanes => lanes)];
        registers[Whole(operands[0][1..])] = [.. Enumerable.Range(0, length).Select(i => mnemonic switch
        {
            "load" or "lower" => joined[i],
            "join" => x[2 * i / length][i % (length / 2)],
            "upper" => joined[length + i],
            "shuffle" => joined[(int)x[^1][i]],
            "add" => x[0][i] + x[1][i],
            "sub" => x[0][i] - x[1][i],
            "addsub" => x[0][i] + (i % 2 == 0 ? -x[1][i] : x[1][i]),
            "mul" => x[0][i] * x[1][i],
            "fmadd" => x[0][i] * x[1][i] + x[2][i],
            "fmsub" => x[0][i] * x[1][i] - x[2][i],
            "fnmadd" => x[2][i] - x[0][i] * x[1][i],
            "fmaddsub" => x[0][i] * x[1][i] + (i % 2 == 0 ? -x[2][i] : x[2][i]),
            _ => throw new FormatException($"There is no instruction {mnemonic}."),
        })];
    }

    private (double[] Region, long Position) Point(string sum)
    {
        string[] terms = sum.Replace(" - c", " + -1 * c").Replace(" - ", " + -").Split(" + ");
        long Factor(string text) => text[0] == 'c' ? counters[text] : Whole(text);
        long Product(string term) => term.Split(" * ").Aggregate(1L, (product, factor) => product * Factor(factor));
        var (region, position) = regions.TryGetValue(terms[0], out double[]? named) ? (named, 0) : pointers[terms[0]];
        return (region, position + terms[1..].Sum(Product));
    }

    private double[] Read(string operand)
    {
        if (operand[0] is 'V' or 'R')
            return registers[Whole(operand[1..])];
        if (!operand.Contains('['))
            return operand[0] == '(' ? Numbers(operand) : [.. Enumerable.Repeat(Numbers(operand)[0], length)];
        var (region, places) = Locate(operand);
        return [.. places.Select(place => region[place]), .. new double[Math.Max(0, length - places.Length)]];
    }

    private (double[] Region, long[] Places) Locate(string operand)
    {
        var parts = Memory().Match(operand).Groups;
        long Part(string name, long otherwise) => parts[name].Success ? Whole(parts[name].Value) : otherwise;
        var (region, position) = pointers[parts["pointer"].Value];
        long stride = Part("stride", parts["all"].Success || parts["each"].Success ? 0 : 1);
        bool isIndexPerLane = parts["each"].Success;
        double[] indices = parts["index"].Success ? Read((isIndexPerLane ? "" : "all") + parts["index"].Value) : [0];
        long start = position + Part("offset", 0);
        long PlaceOf(int lane) => start + lane * stride + (long)indices[isIndexPerLane ? lane : 0];
        return (region, [.. Enumerable.Range(0, (int)Part("lanes", length)).Select(PlaceOf)]);
    }
}
