using System.Numerics;
using Twiddle.Code;
using Twiddle.Lowering;
using Twiddle.Planning;

namespace Twiddle.Export;

/// <summary>
/// Turns a formula into a compact program: one call for each term I ⊗ A ⊗ I. Nothing is folded, so that terms with
/// the same A can share a routine, whose body the compiler writes.
/// </summary>
/// <param name="target">A scalar machine, and the precision.</param>
/// <param name="parts">The scalars in one element of the data.</param>
internal sealed class LoopProgramBuilder(Target target, int parts)
{
    /// <summary>A routine's block keeps all of its values in variables.</summary>
    private const int Registers = 8 * Lowerer.LargestTaggedKernel;

    private readonly Dictionary<Formula, LoopRoutine> matrices = [];
    private readonly LoopTables tables = new();
    private long scratchInUse, mostScratch;
    private int calls;

    /// <summary>The steps, and a routine with their tables and their needs of memory.</summary>
    public (LoopProgram Program, Routine Routine) Build(Formula formula)
    {
        var steps = Chain(formula, parts, new(Region.Input, 0, []), new(Region.Output, 0, []), depth: 0);
        bool canOverwriteInput = LastToMove(CompactTerms.Of(formula)) != 0;
        var memory = new MemoryNeeds(Work: 0, mostScratch, Local: 0, canOverwriteInput, Region.Output);
        return (new(steps), new(target, [], memory, tables.Constants, tables.Indices));
    }

    private static int LastToMove(List<TensorTerm> terms) =>
        terms.FindLastIndex(term => !CompactTerms.WorksInPlace(term.Factor));

    /// <summary>
    /// The steps for formula ⊗ I(width) on scalars. Terms work in place where they can, and otherwise go back and forth
    /// between two areas of scratch; the last that cannot goes to the result.
    /// </summary>
    private List<LoopStep> Chain(Formula formula, long width, LoopPlace from, LoopPlace to, int depth)
    {
        var terms = CompactTerms.Of(formula);
        if (terms.Count == 0)
            return Copy(formula.Rows * width, from, to);
        int last = LastToMove(terms);
        bool NeedsArea(int i) =>
            i < last && (!CompactTerms.WorksInPlace(terms[i].Factor) || (i == 0 && from.Array == Region.Input));
        List<int> moving = [.. Enumerable.Range(0, terms.Count).Where(NeedsArea)];

        long[] sizes = new long[2];
        foreach (var (turn, i) in moving.Index())
            sizes[turn % 2] = Math.Max(sizes[turn % 2], terms[i].ToFormula().Rows * width);
        var firstArea = new LoopPlace(Region.Scratch, scratchInUse, []);
        LoopPlace[] areas = [firstArea, firstArea + sizes[0]];
        scratchInUse += sizes.Sum();
        mostScratch = Math.Max(mostScratch, scratchInUse);

        var steps = new List<LoopStep>();
        foreach (var (i, term) in terms.Index())
        {
            var next = i >= last ? to : from;
            if (moving.IndexOf(i) is >= 0 and var turn)
                next = areas[turn % 2];
            steps.AddRange(Term(term.Outer, term.Factor, term.Inner * width, from, next, depth));
            from = next;
        }
        scratchInUse -= sizes.Sum();
        return steps;
    }

    private List<LoopStep> Term(int outer, Formula factor, long width, LoopPlace from, LoopPlace to, int depth)
    {
        if (factor is not (DirectSum or Selection or RoundedDiagonal))
            return [Call(RoutineFor(factor), [outer, width], from, to)];
        if (outer > 1)
        {
            var source = from.Stepping(factor.Columns * width, depth);
            var result = to.Stepping(factor.Rows * width, depth);
            return [new LoopRepeat(depth, outer, Term(1, factor, width, source, result, depth + 1))];
        }
        return factor switch
        {
            Selection selection => [Move(selection, width, from, to)],
            RoundedDiagonal diagonal => Multiply(diagonal.Values, width, from, to),
            _ => Blocks(factor.Operands, width, from, to, depth),
        };
    }

    private List<LoopStep> Blocks(Formula[] blocks, long width, LoopPlace from, LoopPlace to, int depth)
    {
        var steps = new List<LoopStep>();
        int start = 0;
        foreach (var block in blocks)
        {
            if (block.Operands.OfType<RoundedDiagonal>().FirstOrDefault() is { } products)
                steps.Add(new LoopRemark($"Points {start} to {start + block.Columns - 1}: {products.Rows} constants"));
            steps.AddRange(Chain(block, width, from, to, depth));
            from += block.Columns * width;
            to += block.Rows * width;
            start += block.Columns;
        }
        return steps;
    }

    private List<LoopStep> Copy(long scalars, LoopPlace from, LoopPlace to) =>
        scalars == 0 || from.IsAt(to) ? [] : [Call(new(LoopKind.Copy), [scalars], from, to)];

    private LoopCall Move(Selection selection, long width, LoopPlace from, LoopPlace to)
    {
        long[] sources = [.. Enumerable.Range(0, selection.Rows).Select(row => (long)selection.SourceOf(row))];
        var kind = sources.Contains(-1) ? LoopKind.Pad : LoopKind.Move;
        return Call(new(kind), [selection.Rows, width, tables.Add(sources)], from, to);
    }

    /// <summary>
    /// Ones at the start take no work. Where every constant is real or imaginary, each run of a kind is one call.
    /// </summary>
    private List<LoopStep> Multiply(Complex[] values, long width, LoopPlace from, LoopPlace to)
    {
        bool isMixed = Array.Exists(values, value => value.Real != 0 && value.Imaginary != 0);
        LoopKind KindOf(Complex value) => value switch
        {
            _ when isMixed => LoopKind.Complex,
            { Imaginary: 0 } => LoopKind.Real,
            _ => LoopKind.Imaginary,
        };

        int start = values.TakeWhile(value => value == 1).Count();
        var steps = Copy(start * width, from, to);
        while (start < values.Length)
        {
            var kind = KindOf(values[start]);
            Complex[] run = [.. values.Skip(start).TakeWhile(value => KindOf(value) == kind)];
            double[] scalars = kind switch
            {
                LoopKind.Real => Array.ConvertAll(run, value => value.Real),
                LoopKind.Imaginary => Array.ConvertAll(run, value => value.Imaginary),
                _ => [.. run.SelectMany(value => (double[])[value.Real, value.Imaginary])],
            };
            long[] sizes = [run.Length, width, tables.Add(scalars)];
            steps.Add(Call(new(kind), sizes, from + start * width, to + start * width));
            start += run.Length;
        }
        return steps;
    }

    private LoopCall Call(LoopRoutine routine, long[] sizes, LoopPlace from, LoopPlace to) =>
        ++calls <= Lowerer.MostStages
            ? new(routine, sizes, from, to)
            : throw new ArgumentException($"The formula needs more than the limit of {Lowerer.MostStages} calls.");

    private LoopRoutine RoutineFor(Formula matrix)
    {
        if (matrices.TryGetValue(matrix, out var known))
            return known;
        var kernel = new KernelTag(matrix, loop: 1);
        if (!Lowerer.IsKernel(kernel))
            throw new ArgumentException($"{FormulaPrinter.Brief(matrix)} is too large for a routine of its own.");
        var layout = Pass.GivesReals(matrix, takesReals: true) ? DataLayout.Real : DataLayout.Complex;
        var roomy = new Target(target.Machine with { Registers = Registers }, target.ScalarBytes);
        var code = Compiler.Generate(kernel, roomy, layout, layout);
        string title = FormulaPrinter.Brief(matrix);
        return matrices[matrix] =
            new(LoopKind.Tensor, new(title, code, matrix.Rows, matrix.Columns, layout.ScalarsPerElement));
    }
}
