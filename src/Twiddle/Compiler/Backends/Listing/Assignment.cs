using Twiddle.Code;

namespace Twiddle.Backends.Listing;

/// <summary>An instruction whose operands may all be in memory, and which may write its result there too.</summary>
/// <param name="Register">The accumulator that takes the result; -1 if it is only stored.</param>
/// <param name="Value">What it computes.</param>
/// <param name="Destination">Where in memory the result goes, if anywhere.</param>
internal sealed record Assignment(int Register, Expression Value, Address? Destination)
{
    /// <summary>The registers, constants and loads that it reads.</summary>
    public Expression[] Sources => Value.Operands is [] ? [Value] : Value.Operands;

    /// <summary>Every place that it reads or writes, those of indices included.</summary>
    public IEnumerable<Address> Places => Sources.Select(source => source.Address).Append(Destination)
        .SelectMany(place => (Address?[])[place?.Index, place]).OfType<Address>();

    /// <summary>A block, with each load and store that can be made part of its neighbour.</summary>
    public static List<Assignment> Of(Block block)
    {
        Assignment[] plain =
        [
            .. from instruction in block.Instructions
               let value = instruction.Value
               select instruction.Register < 0
                   ? new Assignment(-1, value.Operands[0], value.Address)
                   : new Assignment(instruction.Register, value, null),
        ];
        var merged = new List<Assignment>();
        for (int i = 0; i < plain.Length; i++)
        {
            var next = plain[i];
            while (merged is [.., var last] && Merge(last, next, plain.AsSpan(i + 1)) is { } both)
            {
                merged.RemoveAt(merged.Count - 1);
                next = both;
            }
            merged.Add(next);
        }
        return merged;
    }

    private static Assignment? Merge(Assignment first, Assignment second, ReadOnlySpan<Assignment> later)
    {
        // A pointer steps only once in an instruction.
        bool sharesPointer = first.Places.Any(place => second.Places.Any(other => other.Stream == place.Stream));
        if (sharesPointer || first.Destination is not null || second.Sources.Count(first.IsResult) != 1)
            return null;
        if (second.Register < 0)
            return first with { Destination = second.Destination };
        bool isNeededLater = second.Register != first.Register && first.IsReadIn(later);
        if (first.Value.Operands is not [] || second.Value.Operands is [] || isNeededLater)
            return null;
        var sources = Array.ConvertAll(second.Sources, source => first.IsResult(source) ? first.Value : source);
        return second with { Value = second.Value.With(sources) };
    }

    private bool IsResult(Expression source) => source.Operation == Operation.Register && source.Count == Register;

    private bool IsReadIn(ReadOnlySpan<Assignment> code)
    {
        foreach (var assignment in code)
        {
            if (Array.Exists(assignment.Sources, IsResult))
                return true;
            if (assignment.Register == Register)
                return false;
        }
        return false;
    }
}
