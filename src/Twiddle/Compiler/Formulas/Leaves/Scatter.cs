using System.Numerics;

namespace Twiddle.Formulas;

/// <summary>
/// The way back from a selection that reads every one of its inputs:
/// each value goes to the place that the selection would take it from.
/// Where two go to one place they must be equal, so this appears only inside definitions that make sure of it.
/// </summary>
internal sealed class Scatter(Formula selection) : Formula(selection.Columns, selection.Rows, selection)
{
    public Formula Selection => Operands[0];

    internal override string Symbol => "scatter";

    /// <summary>Where each input goes.</summary>
    public int[] Places()
    {
        Complex[] numbered = [.. Enumerable.Range(0, Rows).Select(place => (Complex)place)];
        return Array.ConvertAll(Selection.Apply(numbered), place => (int)place.Real);
    }

    internal override Complex[] Apply(Complex[] input)
    {
        int[] places = Places();
        var output = new Complex[Rows];
        for (int i = 0; i < Columns; i++)
            output[places[i]] = input[i];
        return output;
    }

    internal override Formula Transpose() => throw new InvalidOperationException("A scatter has no transpose.");
}
