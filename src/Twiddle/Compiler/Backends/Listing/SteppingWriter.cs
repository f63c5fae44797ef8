using System.Globalization;
using Twiddle.Code;

namespace Twiddle.Backends.Listing;

/// <summary>
/// Lists a sweep as the appendix of Johnson et al. 1989 does for the DSP32: counted loops of instructions whose
/// operands are in memory, each through a pointer that then steps on to its next use. docs/machines.md gives the
/// syntax.
/// </summary>
internal sealed class SteppingWriter
{
    /// <summary>r1 to r14 are pointers, and r15 to r19 hold steps.</summary>
    private const int FirstIncrement = 15, Increments = 5;

    private readonly Sweep sweep;
    private readonly CodeText text;
    private readonly Func<double, string> numeral;
    private readonly Func<string> newLabel;
    private readonly List<long[]> advances = [];

    // For each stream: how far its pointer is from the stream's position, and the steps that it has yet to take.
    private readonly long[] offsets;
    private readonly Queue<long>[] steps;
    private readonly List<long> increments;
    private readonly HashSet<int> hasStepped = [];
    private readonly bool[] isTemporary;

    /// <summary>
    /// The steps of the present instruction that no register holds. Each follows it as an instruction.
    /// </summary>
    private readonly List<string> moves = [];

    private List<Assignment> code = [];

    /// <summary>The advance at the end of the innermost loop. The last step of each pointer includes it.</summary>
    private Advance? turn;

    public SteppingWriter(Sweep sweep, CodeText text, Func<double, string> numeral, Func<string> newLabel)
    {
        (this.sweep, this.text, this.numeral, this.newLabel) = (sweep, text, numeral, newLabel);
        Survey(sweep.Body);
        isTemporary = [.. Enumerable.Range(0, sweep.Streams.Length).Select(IsTemporary)];
        var uses = code.SelectMany(assignment => assignment.Places)
            .Where(place => place.Index is null && !isTemporary[place.Stream])
            .ToLookup(place => place.Stream, place => place.Offset);
        offsets = [.. sweep.Streams.Select((_, stream) => uses[stream].FirstOrDefault())];
        steps = [.. sweep.Streams.Select((_, stream) => StepsBetween([.. uses[stream]], turn?.Steps[stream]))];
        var longSteps = steps.SelectMany(queue => queue).Where(step => Math.Abs(step) > 1).CountBy(step => step);
        increments = [.. longSteps.OrderByDescending(count => count.Value).Take(Increments).Select(count => count.Key)];
    }

    public void Write()
    {
        foreach (var (stream, cursor) in sweep.Streams.Index().Where(entry => !isTemporary[entry.Index]))
            text.Add(
                $"{Pointer(stream)} = {ListingWriter.StartOf(cursor with { Start = cursor.Start + offsets[stream] })}");
        foreach (var (i, increment) in increments.Index())
            text.Add($"r{FirstIncrement + i} = {increment.ToString(CultureInfo.InvariantCulture)}");
        Write(sweep.Body[^1] is Advance ? sweep.Body[..^1] : sweep.Body, depth: 1);
    }

    private static string Pointer(int stream) => $"r{stream + 1 + (stream + 1 < FirstIncrement ? 0 : Increments)}";

    private static string Move(int stream, long step) =>
        $"{Pointer(stream)} = {CodeText.Sum([(1, Pointer(stream))], step)}";

    /// <summary>The step after each use. The last leads to the first use of the next turn, if there is one.</summary>
    private static Queue<long> StepsBetween(long[] uses, long? advance) => uses is []
        ? []
        : new([.. uses.Zip(uses[1..], (from, to) => to - from), advance is { } step ? uses[0] + step - uses[^1] : 0]);

    /// <summary>A sweep of scalars has one block.</summary>
    private void Survey(Statement[] body)
    {
        foreach (var (i, statement) in body.Index())
        {
            if (statement is Block block)
            {
                code = Assignment.Of(block);
                turn = body == sweep.Body ? null : body.ElementAtOrDefault(i + 1) as Advance;
            }
            else if (statement is Loop loop)
            {
                Survey(loop.Body);
            }
            else if (statement is Advance advance)
            {
                advances.Add(advance.Steps);
            }
        }
    }

    /// <summary>
    /// Whether a stream is local memory that never moves, such as the room for what the accumulators cannot hold.
    /// </summary>
    private bool IsTemporary(int stream) =>
        sweep.Streams[stream] is { Region: Region.Local } cursor
        && Array.TrueForAll(cursor.Strides, stride => stride == 0)
        && advances.TrueForAll(advance => advance[stream] == 0)
        && !code.Exists(
            assignment => assignment.Places.Any(place => place.Stream == stream && place.Index is not null));

    private void Write(Statement[] body, int depth)
    {
        foreach (var statement in body)
        {
            switch (statement)
            {
                case Loop loop:
                    string label = newLabel();
                    text.Add($"CNT{depth} = {loop.Count - 1}", $"{label}:");
                    text.Indented(() => Write(loop.Body, depth + 1));
                    text.Add($"if (CNT{depth}-- > 0) goto {label}");
                    break;
                case Advance advance:
                    foreach (var (stream, step) in advance.Steps.Index())
                    {
                        bool isTaken = ReferenceEquals(advance, turn) && hasStepped.Contains(stream);
                        if (step != 0 && !isTaken)
                            text.Add(Move(stream, step));
                    }
                    break;
                case Block:
                    code.ForEach(Write);
                    break;
            }
        }
    }

    private void Write(Assignment assignment)
    {
        string[] x = Array.ConvertAll(assignment.Sources, Operand);
        string value = assignment.Value.Operation switch
        {
            Operation.Add => $"{x[0]} + {x[1]}",
            Operation.Subtract => $"{x[0]} - {x[1]}",
            Operation.Multiply => $"{x[0]} * {x[1]}",
            Operation.MultiplyAdd => $"{x[2]} + {x[0]} * {x[1]}",
            Operation.MultiplySubtract => $"- {x[2]} + {x[0]} * {x[1]}",
            Operation.NegatedMultiplyAdd => $"{x[2]} - {x[0]} * {x[1]}",
            _ => x.Single(),
        };
        string memory = assignment.Destination is { } place ? $"{Use(place)} = " : "";
        string accumulator = assignment.Register < 0 ? "" : $"a{assignment.Register} = ";
        text.Add([memory + accumulator + value, .. moves]);
        moves.Clear();
    }

    private string Operand(Expression source) => source.Operation switch
    {
        Operation.Register => $"a{source.Count}",
        Operation.Constant => numeral(source.Values[0]),
        _ => Use(source.Address!),
    };

    /// <summary>The operand for a place. Its pointer steps on.</summary>
    private string Use(Address place)
    {
        int stream = place.Stream;
        if (isTemporary[stream])
            return $"t{sweep.Streams[stream].Start + place.Offset}";
        if (place.Index is { } index)
        {
            long rest = place.Offset - offsets[stream];
            return string.Create(CultureInfo.InvariantCulture, $"{Pointer(stream)}[{rest:0+;-0+;''}{Use(index)}]");
        }

        long step = steps[stream].Dequeue();
        offsets[stream] += step;
        hasStepped.Add(stream);
        int held = increments.IndexOf(step);
        if (held < 0 && Math.Abs(step) > 1)
            moves.Add(Move(stream, step));
        string suffix = step switch { 1 => "++", -1 => "--", _ => held < 0 ? "" : $"++r{FirstIncrement + held}" };
        return $"*{Pointer(stream)}{suffix}";
    }
}
