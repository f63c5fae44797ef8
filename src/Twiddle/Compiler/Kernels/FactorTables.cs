using System.Numerics;
using Twiddle.Code;
using Twiddle.Lowering;

namespace Twiddle.Kernels;

/// <summary>The product of some factors and a constant, or its conjugate.</summary>
internal sealed record TableEntry(Factor[] Factors, Complex Constant, bool IsConjugated)
{
    public bool IsSameAs(TableEntry other)
    {
        if (Constant != other.Constant || IsConjugated != other.IsConjugated || Factors.Length != other.Factors.Length)
            return false;
        for (int i = 0; i < Factors.Length; i++)
        {
            if (!AreSame(Factors[i], other.Factors[i]))
                return false;
        }
        return true;
    }

    private static bool AreSame(Factor first, Factor second) =>
        first.Position.IsSameAs(second.Position)
        && first.IsConjugated == second.IsConjugated
        && first.Diagonal.Equals(second.Diagonal);
}

/// <summary>An entry, and where its column starts in a table's row.</summary>
internal sealed record FactorColumn(TableEntry Entry, Address Address);

/// <summary>
/// Computes the entries of a filter. That takes a fast transform, which is more than a kernel generator has.
/// </summary>
internal delegate Complex[] SpectrumSource(FilterDiagonal spectrum);

/// <summary>
/// Puts the twiddles, and the other factors that change with the loops, in tables, and reads them into vectors.
/// </summary>
/// <param name="tables">Where they go.</param>
/// <param name="vectorization">How the lanes are filled.</param>
/// <param name="spectra">Computes the entries of filters.</param>
/// <param name="isForShippedKernel">
/// Whether the block was made beforehand, so that the machine alone decides a column's form.
/// </param>
internal sealed class FactorTables(
    Tables<double> tables, Vectorization vectorization, SpectrumSource spectra, bool isForShippedKernel)
{
    /// <summary>
    /// A column of up to this many numbers is always expanded. That is twice the memory, but needs no instruction to
    /// spread.
    /// </summary>
    private const int AlwaysExpanded = 16;

    /// <summary>
    /// A longer one is if the stage's tables and data then fill no more than this share of the first cache.
    /// </summary>
    private const double CacheShare = 0.7;

    private readonly List<FactorColumn> columns = [];

    public IReadOnlyList<FactorColumn> Columns => columns;

    /// <summary>Up to this many numbers, a column is expanded.</summary>
    public long LargestExpanded { get; set; } = AlwaysExpanded;

    /// <summary>That of the block that is being made. All the blocks of a sweep read the same tables.</summary>
    public Simplifier Simplifier { get; set; } = null!;

    /// <summary>That block's factors that are in no table, since they arrive at run time.</summary>
    public OperandReader Operands { get; set; } = null!;

    /// <summary>The longest column that a stage should expand, given the loops round it.</summary>
    public static long LargestExpandedIn(Stage stage, LoopVariable[] enclosing, Target target)
    {
        long numberBytes = 2L * target.ScalarBytes;
        double points = (double)stage.Iterations * LoopVariable.IterationsOf(enclosing) * stage.Loads.Length;
        double freeBytes = CacheShare * target.Machine.InnerCacheBytes - 2 * points * numberBytes;
        return Math.Max(AlwaysExpanded, (long)(freeBytes / (2 * numberBytes * stage.Loads.Length)));
    }

    /// <summary>
    /// Groups the factors that need tables. Those over the same loops are multiplied beforehand; those over different
    /// loops are kept apart, which is how two small tables stand for a large one.
    /// </summary>
    public static List<Factor[]> Layers(Factor[] factors)
    {
        var layers = new List<Factor[]>();
        foreach (var factor in factors)
        {
            if (factor.Position.IsConstant || factor.IsOperand)
                continue;
            int same = 0;
            while (same < layers.Count && !DependOnSameLoops(layers[same][0], factor))
                same++;
            if (same == layers.Count)
                layers.Add([factor]);
            else
                layers[same] = [.. layers[same], factor];
        }
        return layers;
    }

    public (DoubleDouble Real, DoubleDouble Imaginary) ConstantOf(Factor factor)
    {
        if (factor.Diagonal is not (Response or Spectrum { Rows: > Lowerer.LargestKernel }))
            return factor.Diagonal.PreciseAt((int)factor.Position.Constant);
        var value = spectra((FilterDiagonal)factor.Diagonal)[factor.Position.Constant];
        return (value.Real, value.Imaginary);
    }

    /// <summary>
    /// The real and the imaginary part of an entry, in every lane of the number that it multiplies. In interleaved
    /// vectors, the imaginary part may come with the sign that it needs in the even lanes.
    /// </summary>
    public (Expression Real, Expression Imaginary, bool IsSigned) Read(TableEntry entry)
    {
        var graph = Simplifier.Graph;
        int width = Simplifier.Width;
        var table = tables.Over(Streams.VariablesOf(entry.Factors[0].Position));
        var form = FormOf(table, graph.Target);
        var column = columns.Find(known => known.Entry.IsSameAs(entry))?.Address ?? AddColumn(table, entry, form);
        Expression Vector(int offset) => graph.Load(column + offset, width, width);
        switch (form)
        {
            case ColumnForm.Number:
                return (graph.Broadcast(column, width), graph.Broadcast(column + 1, width), false);
            case ColumnForm.Parts or ColumnForm.Expanded:
                return (Vector(0), Vector(vectorization.Width), form == ColumnForm.Expanded);
            default:
                // x86 doubles the even lanes as it loads, but the odd lanes only of floats.
                var real = graph.Shuffle(lane => lane & ~1, Vector(0));
                return graph.Target.IsSingle || width * sizeof(double) == Target.CacheLineBytes
                    ? (real, graph.Shuffle(lane => lane | 1, Vector(0)), false)
                    : (real, graph.Shuffle(lane => lane & ~1, Vector(1)), false);
        }
    }

    /// <summary>Lays out some entries side by side in one table, and gives the start of its row.</summary>
    public Address AddRow(TableEntry[] entries, Target target)
    {
        var variables = new List<LoopVariable>();
        foreach (var entry in entries)
            entry.Factors[0].Position.CollectVariables(variables);
        var table = tables.Over(variables);
        foreach (var entry in entries)
            AddColumn(table, entry, FormOf(table, target));
        return new(table.Stream, 0);
    }

    private static bool DependOnSameLoops(Factor first, Factor second)
    {
        var (ofFirst, ofSecond) = (Streams.VariablesOf(first.Position), Streams.VariablesOf(second.Position));
        return ofFirst.Count == ofSecond.Count && ofFirst.TrueForAll(ofSecond.Contains);
    }

    private ColumnForm FormOf(Table<double> table, Target target)
    {
        bool hasVectors = table.VariesAcrossLanes || isForShippedKernel;
        if (!vectorization.IsInterleaved)
            return hasVectors ? ColumnForm.Parts : ColumnForm.Number;
        bool canAlternate = target.Machine is { Family: InstructionFamily.X86, HasFma: true };
        bool isSmall = !isForShippedKernel && table.VariesAcrossLanes
            && table.Rows * vectorization.Iterations <= LargestExpanded;
        if (!canAlternate || isSmall)
            return ColumnForm.Expanded;
        return hasVectors ? ColumnForm.Interleaved : ColumnForm.Number;
    }

    private Address AddColumn(Table<double> table, TableEntry entry, ColumnForm form)
    {
        int full = vectorization.Width;
        int length = form switch { ColumnForm.Number => 2, ColumnForm.Interleaved => full, _ => 2 * full };

        // A table that does not vary across the lanes is asked only for the first.
        int copies = table.VariesAcrossLanes || form == ColumnForm.Number ? 1 : full / vectorization.Unit;
        var writer = new FactorWriter(entry, form, copies, vectorization, spectra);
        var address = new Address(table.Stream, table.Add(length, writer.Write));
        columns.Add(new(entry, address));
        return address;
    }
}
