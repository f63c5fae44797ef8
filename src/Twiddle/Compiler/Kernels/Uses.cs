using Twiddle.Code;

namespace Twiddle.Kernels;

/// <summary>For each value of a graph, the places in a list of the operations that take it, in order.</summary>
internal sealed class Uses
{
    /// <summary>All the values' places end to end, and where those of each value start.</summary>
    private readonly int[] places, starts;

    public Uses(List<Expression> operations, int size)
    {
        starts = new int[size + 1];
        foreach (var operation in operations)
        {
            foreach (var operand in operation.Operands)
                starts[operand.Id]++;
        }
        for (int id = 0; id < size; id++)
            starts[id + 1] += starts[id];

        // Each start now stands at its value's end, and goes back as the places are filled in.
        places = new int[starts[size]];
        for (int place = operations.Count - 1; place >= 0; place--)
        {
            foreach (var operand in operations[place].Operands)
                places[--starts[operand.Id]] = place;
        }
    }

    public ReadOnlySpan<int> Of(Expression value) => places.AsSpan(starts[value.Id]..starts[value.Id + 1]);
}
