using Twiddle.Code;

namespace Twiddle.Lowering;

/// <summary>A piece of a lowered program.</summary>
internal abstract record Step;

/// <summary>Loops round several steps, outermost first. The outermost is shared among the processors.</summary>
internal sealed record Repeat(LoopVariable[] Loops, List<Step> Body, int Processors) : Step;

/// <summary>A whole transform between two plain arrays, which start at some slots.</summary>
internal sealed record Call(Formula Transform, Slot Input, Slot Output) : Step;

/// <summary>How the loops of a stage are nested.</summary>
internal enum LoopOrder
{
    /// <summary>The loop with the shortest stride is innermost.</summary>
    ByStride,

    Inverted,
}

/// <summary>
/// One pass over the data: in each iteration of the loops, load the inputs, apply the kernel, and store the outputs.
/// The iterations are independent. <see cref="Inner"/> holds the factors that the kernel's <see cref="TableDiagonal"/>s
/// name.
/// </summary>
internal sealed record Stage(
    LoopVariable[] Loops, Port[] Loads, Formula Kernel, Port[] Stores, Factor[] Inner, LoopOrder Order) : Step
{
    public long Iterations => LoopVariable.IterationsOf(Loops);

    public static List<Slot> SlotsOf(Port[] ports)
    {
        var slots = new List<Slot>(2 * ports.Length);
        foreach (var port in ports)
        {
            if (port.Real is not null)
                slots.Add(port.Real);
            if (port.Imaginary is not null)
                slots.Add(port.Imaginary);
        }
        return slots;
    }

    /// <summary>The factors and addends of its ports and its tables that are entries of operands.</summary>
    public List<Factor> OperandFactors()
    {
        var factors = new List<Factor>(Inner);
        foreach (var port in (Port[])[.. Loads, .. Stores])
            factors.AddRange(port.Addend is null ? port.Factors : [.. port.Factors, port.Addend]);
        return factors.FindAll(factor => factor.IsOperand);
    }

    /// <summary>Every index that the stage computes, of addresses and of factors.</summary>
    public List<Index> Indices()
    {
        var indices = new List<Index>();
        Map(index =>
        {
            indices.Add(index);
            return index;
        });
        return indices;
    }

    public Stage Map(Func<Index, Index> change) => this with
    {
        Loads = Array.ConvertAll(Loads, port => port.Map(change)),
        Stores = Array.ConvertAll(Stores, port => port.Map(change)),
        Inner = Array.ConvertAll(Inner, factor => factor.Map(change)),
    };
}

/// <summary>A formula as loop stages, with the memory that they need, in scalars.</summary>
internal sealed record LoweredProgram(List<Step> Steps, MemoryNeeds Memory)
{
    /// <summary>The caller's memory that the next call is likely to use.</summary>
    public MemoryRun[] Upcoming { get; init; } = [];

    /// <summary>
    /// Calls a function for each stage in order, with the loops of the <see cref="Repeat"/>s round it.
    /// </summary>
    public void ForEachStage(Action<Stage, LoopVariable[]> visit) => Visit(Steps, [], visit);

    private static void Visit(List<Step> steps, LoopVariable[] enclosing, Action<Stage, LoopVariable[]> visit)
    {
        foreach (var step in steps)
        {
            if (step is Repeat repeat)
                Visit(repeat.Body, [.. enclosing, .. repeat.Loops], visit);
            else if (step is Stage stage)
                visit(stage, enclosing);
        }
    }
}
