using System.Globalization;
using Twiddle.Code;

namespace Twiddle.Backends.Listing;

/// <summary>
/// Prints the low-level form as pseudo-assembly, one line for each of its instructions. docs/machines.md gives the
/// syntax.
/// </summary>
internal sealed class ListingWriter(Target target)
{
    private readonly CodeText text = new();
    private int stages, length, labels;

    public List<string> Lines => text.Lines;

    /// <summary>Where a stream starts, by its region and the counters of the rounds outside.</summary>
    public static string StartOf(Cursor cursor) => CodeText.Sum(
        [(1, cursor.Region.ToString().ToLowerInvariant()), .. cursor.Strides.Select((stride, i) => (stride, $"c{i}"))],
        cursor.Start);

    public void Comment(string remark) => text.Add("; " + remark);

    /// <summary>Lists a statement that stands inside rounds with some counters.</summary>
    public void Write(Statement statement, int counters = 0)
    {
        switch (statement)
        {
            case Rounds rounds:
                var bounds = rounds.Counts.Select((count, i) => $"c{counters + i} < {count}");
                string ranges = rounds.Counts is [] ? "once" : string.Join(", ", bounds);
                string sharing = rounds.Processors > 1 ? $" on {rounds.Processors} processors" : "";
                Nest("for", ranges + sharing, rounds.Body, counters + rounds.Counts.Length);
                text.Add(rounds.Processors > 1 ? ["barrier"] : []);
                break;
            case Sweep sweep when target.Machine.HasSteppingPointers:
                Comment($"stage {++stages}: {sweep.Title}");
                new SteppingWriter(sweep, text, Number, () => $"LOOP{++labels}").Write();
                break;
            case Sweep sweep:
                Comment($"stage {++stages}: {sweep.Title}");
                foreach (var (stream, cursor) in sweep.Streams.Index())
                    Line("point", $"A{stream}", StartOf(cursor));
                foreach (var part in sweep.Body.SkipLast(sweep.Body[^1] is Advance ? 1 : 0))
                    Write(part);
                break;
            case Loop loop:
                Nest("loop", $"{loop.Count}", loop.Body, counters);
                break;
            case Advance advance:
                foreach (var (stream, step) in advance.Steps.Index().Where(move => move.Item != 0))
                    Line("advance", $"A{stream}", step.ToString(CultureInfo.InvariantCulture));
                break;
            case Block block:
                length = target.Lanes == 1 ? 1 : 0;
                int? used = VectorLength.Of(block, target);
                Array.ForEach(block.Instructions, instruction => Write(instruction, used ?? instruction.Value.Width));
                break;
        }
    }

    private static string Place(Address address)
    {
        string each = address.IsGathered ? "each" : "";
        var indexTerm = address.Index is { } index ? (1, each + Place(index)) : (0, "");
        return $"[{CodeText.Sum([(1, $"A{address.Stream}"), indexTerm], address.Offset)}]";
    }

    private static string Mnemonic(Operation operation) => operation switch
    {
        Operation.Constant or Operation.Load or Operation.Broadcast => "load",
        Operation.Subtract => "sub",
        Operation.Multiply => "mul",
        Operation.MultiplyAdd => "fmadd",
        Operation.MultiplySubtract => "fmsub",
        Operation.NegatedMultiplyAdd => "fnmadd",
        Operation.AlternatingAdd => "addsub",
        Operation.AlternatingMultiplyAdd => "fmaddsub",
        Operation.Concatenate => "join",
        Operation.LowerHalf => "lower",
        Operation.UpperHalf => "upper",
        _ => operation.ToString().ToLowerInvariant(),
    };

    private void Line(string mnemonic, params string[] operands) =>
        text.Add($"{mnemonic,-8} {string.Join(", ", operands)}");

    private void Nest(string mnemonic, string range, Statement[] body, int counters)
    {
        Line(mnemonic, range);
        text.Indented(() => Array.ForEach(body, statement => Write(statement, counters)));
        text.Add("end");
    }

    private void Write(Instruction instruction, int lanes)
    {
        var value = instruction.Value;
        if (lanes != length)
            Line("length", $"{length = lanes}");
        string[] sources = value.Operands is [] ? [Operand(value)] : Array.ConvertAll(value.Operands, Operand);
        string[] order = value.SourceLanes is [] ? [] : [$"({string.Join(' ', value.SourceLanes)})"];
        var destination = instruction.Register < 0 ? value : Expression.Register(instruction.Register, value.Width);
        Line(Mnemonic(value.Operation), [Operand(destination), .. sources, .. order]);
    }

    private string Operand(Expression value) => value.Operation switch
    {
        Operation.Register => $"{(target.Lanes == 1 ? 'R' : 'V')}{value.Count}",
        Operation.Constant when value.Values.Distinct().Count() == 1 => Number(value.Values[0]),
        Operation.Constant => $"({string.Join(' ', value.Values.Select(Number))})",
        Operation.Broadcast => "all" + Place(value.Address!),
        _ when value.Address is { IsGathered: true, Stride: 0 } => Place(value.Address),
        _ when target.Machine.HasStridedAccess =>
            Place(value.Address!) + string.Create(CultureInfo.InvariantCulture, $" stride {value.Address!.Stride}"),
        _ => Place(value.Address!) + (value.Count == length ? "" : $" lanes {value.Count}"),
    };

    private string Number(double value) => target.IsSingle
        ? ((float)value).ToString(CultureInfo.InvariantCulture)
        : value.ToString(CultureInfo.InvariantCulture);
}
