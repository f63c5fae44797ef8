using System.Text;
using Twiddle.Lowering;

namespace Twiddle.Kernels;

/// <summary>
/// A stage taken apart into what decides its block, which makes its name, and what can be arguments: the slots, the
/// gains and the contents of the table. Stages of one name have the same arithmetic.
/// </summary>
internal sealed class StageOutline
{
    private readonly StringBuilder name = new();
    private readonly bool isInterleaved;

    public StageOutline(Stage stage, bool isInterleaved)
    {
        this.isInterleaved = isInterleaved;
        Slots = new(2 * (stage.Loads.Length + stage.Stores.Length));

        // Printing a formula takes code that a process's first transform need not wait for.
        if (stage.Kernel is Dft or Identity)
            name.Append(stage.Kernel.Symbol).Append('(').Append(stage.Kernel.Rows).Append(')');
        else
            name.Append(stage.Kernel.ToString());
        name.Append(':');
        foreach (var port in stage.Loads)
            AddPort(port);
        foreach (var factor in stage.Inner)
            AddFactors([factor]);
        foreach (var port in stage.Stores)
        {
            if (port.Addend is not null)
                AddOperand(port.Addend, '+');
        }
        LoadCount = Slots.Count;
        name.Append(" >");
        foreach (var port in stage.Stores)
            AddPort(port);
    }

    /// <summary>
    /// The kernel and a word for each port. A word has c for an interleaved number, or r and i for its parts, each with
    /// a ? if it is looked up; ' for a conjugate; t for a column of the table; and o or w for a complex or real
    /// operand. A store has ² if it squares, and + if it adds an operand, which is named among the loads.
    /// </summary>
    public string Name => name.ToString();

    /// <summary>Those that are loaded, and then those that are stored.</summary>
    public List<Slot> Slots { get; }

    public int LoadCount { get; }

    /// <summary>One for each slot.</summary>
    public double[]? Gains { get; private set; }

    public bool HasGains => Gains is not null;

    /// <summary>The factors whose product is each column of the table.</summary>
    public List<Factor[]> Columns { get; } = [];

    /// <summary>The slots whose offsets need a table of indices.</summary>
    public List<Slot> LookedUp { get; } = [];

    private void AddPort(Port port)
    {
        name.Append(' ');
        AddParts(port.Real, port.Imaginary, port.Gain);
        name.Append(port.IsConjugated ? "'" : "");
        AddFactors(port.Factors);
        name.Append(port.IsSquared ? "²" : "").Append(port.Addend is null ? "" : "+");
    }

    private void AddParts(Slot? real, Slot? imaginary, double gain)
    {
        if (real is not null)
            AddSlot(real, isInterleaved ? 'c' : 'r', gain);
        if (imaginary is not null && !isInterleaved)
            AddSlot(imaginary, 'i', gain);
    }

    private void AddSlot(Slot slot, char letter, double gain)
    {
        name.Append(letter);
        if (slot.Offset.LookedUp is { IsConstant: false })
        {
            name.Append('?');
            LookedUp.Add(slot);
        }
        if (gain != 1 && Slots.Count < Code.CallArguments.MostSlots)
        {
            Gains ??= [.. Enumerable.Repeat(1.0, Code.CallArguments.MostSlots)];
            Gains[Slots.Count] = gain;
        }
        Slots.Add(slot);
    }

    private void AddFactors(Factor[] factors)
    {
        if (factors.Length == 0)
            return;
        foreach (var factor in factors)
        {
            if (factor.IsOperand)
                AddOperand(factor, factor.IsRealOperand ? 'w' : 'o');
            else if (factor.Position.IsConstant)
                name.Append('k');
        }
        foreach (var layer in FactorTables.Layers(factors))
        {
            name.Append('t');
            Columns.Add(layer);
        }
    }

    private void AddOperand(Factor factor, char letter)
    {
        var (real, imaginary) = factor.OperandSlots;
        name.Append(letter);
        if (isInterleaved && !new Port(real, imaginary, []).IsInterleaved)
            name.Append('k');
        AddParts(real, real.Offset.IsSameAs(imaginary.Offset) ? null : imaginary, gain: 1);
        name.Append(factor.IsConjugated && !factor.IsRealOperand ? "'" : "");
    }
}
