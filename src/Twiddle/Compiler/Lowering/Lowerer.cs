using Twiddle.Code;

namespace Twiddle.Lowering;

/// <summary>
/// Turns a formula into loop stages. A kernel is a stage; ⊗ with an identity adds a loop; a product is a sequence, with
/// its permutations and diagonals folded into the neighbouring stages; the blocks of a direct sum run one after
/// another.
/// </summary>
internal sealed partial class Lowerer
{
    /// <summary>The largest transform or matrix that is compiled as straight-line code without being asked.</summary>
    public const int LargestKernel = 64;

    /// <summary>The largest formula for which kernel(…) is followed.</summary>
    public const int LargestTaggedKernel = 1024;

    /// <summary>Each stage is compiled on its own, so their number bounds the time to compile.</summary>
    public const int MostStages = 4096;

    private readonly Target target;
    private readonly HashSet<Formula> unfoldable;
    private readonly HashSet<Formula> failedFolds = [];
    private readonly Overwrites overwrites = new();
    private readonly PartInliner? parts;
    private int stages;

    private Lowerer(Target target, HashSet<Formula> unfoldable, PartInliner? parts)
    {
        this.parts = parts;
        this.target = target;
        this.unfoldable = unfoldable;
    }

    /// <summary>
    /// Lowers a formula. Every transform and matrix in it becomes a kernel, so the large ones must have been broken
    /// down, unless they are parts.
    /// </summary>
    public static LoweredProgram Lower(
        Formula formula, Target target, DataLayout input, DataLayout output, PartInliner? parts = null)
    {
        if (output.Dimensions is not null && !Strides.AreDistinct(output.Dimensions))
        {
            throw new ArgumentException(
                "The strides put two elements of the result in one place. "
                + "OutputStrides may never overlap, and InputStrides only if the inverse is not used.");
        }
        var unfoldable = new HashSet<Formula>();
        while (true)
        {
            var lowerer = new Lowerer(target, unfoldable, parts);
            var top = new Scope(isRepeated: false);
            var source = End.Outside(input, formula.Columns, Region.Input, Region.InputImaginary, top);
            var result = End.Outside(output, formula.Rows, Region.Output, Region.OutputImaginary, top);
            var steps = lowerer.Lower(formula, source, result, new(top));
            if (lowerer.failedFolds.Count == 0)
                return lowerer.Finish(steps, source, result, input, output);
            if (lowerer.failedFolds.IsSubsetOf(unfoldable))
                throw new InvalidOperationException("A factor can neither be folded nor stand alone.");
            unfoldable.UnionWith(lowerer.failedFolds);
        }
    }

    public static bool IsKernel(KernelTag tag) => Widest(tag) / tag.Loop <= LargestTaggedKernel;

    /// <summary>The length of the longest vector that a formula takes, gives or passes on inside.</summary>
    public static double Widest(Formula formula)
    {
        double widest = formula is TensorProduct ? 1 : 0;
        foreach (var operand in formula.Operands)
        {
            widest = formula switch
            {
                TensorProduct => widest * Widest(operand),
                DirectSum => widest + Widest(operand),
                _ => Math.Max(widest, Widest(operand)),
            };
        }
        return Math.Max(widest, Math.Max(formula.Rows, formula.Columns));
    }

    /// <summary>Settles the loops, and places the vectors between the passes.</summary>
    private LoweredProgram Finish(List<Step> steps, End source, End result, DataLayout input, DataLayout output)
    {
        if (!overwrites.Allows(result.Storages[^1]))
            overwrites.Forbid(result.Storages);
        var settled = LoopMerging.Settle(steps, target);
        bool isDense = output is { Dimensions: null, Arrangement: not Arrangement.Split };
        var placement = new Placement(overwrites, target);
        var memory = placement.Place(result.Scope, source.Storages[0], result.Storages[0], isDense);
        MemoryRun?[] upcoming = [input.Upcoming, output.Upcoming];
        return new(settled, memory) { Upcoming = Array.FindAll(upcoming, run => run is not null)! };
    }

    /// <summary>Lowers formula ⊗ I(context.Inner).</summary>
    private List<Step> Lower(Formula formula, End source, End result, Context context)
    {
        switch (formula)
        {
            case Product:
                return LowerProduct([.. Enumerable.Reverse(formula.Operands)], source, result, context);
            case TensorProduct tensor:
                return LowerTensor(tensor, source, result, context);
            case DirectSum:
                return LowerBlocks(formula.Operands, source, result, context);
            case Conjugated conjugated:
                return Lower(conjugated.Operand, source, result, context with { IsConjugated = !context.IsConjugated });
            case SplitTag:
                return Lower(formula.Definition!, source, result, context with { IsSplit = true });
            case InvertedTag:
                return Lower(formula.Definition!, source, result, context with { Order = LoopOrder.Inverted });
            case StripsTag strips:
                return LowerStrips(strips, source, result, context);
            case SlicesTag slices:
                return LowerSlices(slices, source, result, context);
            case ParallelTag parallel:
                int processors = context.Scope.IsRepeated ? 1 : parallel.Processors;
                return Lower(parallel.Operand, source, result, context with { Processors = processors });
            case KernelTag tag when IsKernel(tag):
                var residue = new LoopVariable(tag.Loop);
                var loop = new KernelLoop(tag.Loop, residue);
                return loop.Extract(tag.Operand) is { } kernel
                    ? MakeStage(kernel, residue, [.. loop.Factors], source, result, context)
                    : Lower(tag.Operand, source, result, context);
            case Transform { Size: > LargestKernel } transform when parts is not null:
                return LowerPart(transform, source, result, context);
            case Transform or MatrixLiteral:
                return MakeStage(formula, new(1), [], source, result, context);
            case PartOperator:
                var single = NamedForms.Make(formula.Symbol, [1]);
                return formula.Equals(single)
                    ? MakeStage(single, new(1), [], source, result, context)
                    : LowerTerm(new((int)formula.Arguments[0], single, 1), source, result, context);
            case Identity or Selection or Diagonal or Scatter or StoreOperator:
                return LowerMove(formula, source, result, context);
            default:
                return Lower(formula.Definition!, source, result, context);
        }
    }

    private List<Step> LowerTensor(TensorProduct tensor, End source, End result, Context context)
    {
        var terms = tensor.Terms();
        return terms.Count switch
        {
            0 => Lower(I(tensor.Rows), source, result, context),
            1 => LowerTerm(terms[0], source, result, context),
            _ => LowerProduct(terms.ConvertAll(term => term.ToFormula()), source, result, context),
        };
    }

    private List<Step> LowerTerm(TensorTerm term, End source, End result, Context context)
    {
        context = context with { Inner = context.Inner * term.Inner };
        if (term.Outer == 1)
            return Lower(term.Factor, source, result, context);
        var loop = new LoopVariable(term.Outer);
        End Slice(End end, long size) => end.Slice(loop, size * context.Inner);
        List<Step> LowerCopy(Context inside) =>
            Lower(term.Factor, Slice(source, term.Factor.Columns), Slice(result, term.Factor.Rows), inside);

        // In parallel(I(p) ⊗ pass(A), p), each processor has one copy of A, however small.
        context = context with { Loops = [.. context.Loops, loop] };
        bool isOneForEachProcessor = term.Outer == context.Processors && term.Factor is PassTag;
        return isOneForEachProcessor ? Repeated(context, LowerCopy) : LowerCopy(context);
    }

    private List<Step> LowerSlices(SlicesTag slices, End source, End result, Context context)
    {
        var loop = new LoopVariable(slices.Count);
        if (new Slicing(loop).Extract(slices.Operand) is not { } one)
            return Lower(slices.Operand, source, result, context);
        End Slice(End end, long size) => end.Slice(loop, size * context.Inner);
        var inside = context with { Loops = [.. context.Loops, loop] };
        return Lower(one, Slice(source, one.Columns), Slice(result, one.Rows), inside);
    }

    private List<Step> LowerStrips(StripsTag strips, End source, End result, Context context)
    {
        List<Step> LowerRun(int first, int count, int width)
        {
            if (count == 0 || width == 0)
                return [];
            var loop = new LoopVariable(count);
            End Strip(End end) => end.Part(position =>
            {
                var (row, column) = position.DivRem(width);
                return row * context.Inner + (Index)loop * width + column + first;
            });
            var looped = context with
            {
                Loops = [.. context.Loops, loop],
                Inner = width,
                IsPadded = strips.IsComplexLinear,
            };
            return Repeated(looped, inside => Lower(strips.Operand, Strip(source), Strip(result), inside));
        }

        var (whole, rest) = Math.DivRem(context.Inner, strips.Width);
        return [.. LowerRun(0, whole, strips.Width), .. LowerRun(whole * strips.Width, 1, rest)];
    }

    private static List<Step> Repeated(Context context, Func<Context, List<Step>> body)
    {
        var inside = context with { Scope = context.Scope.Open(isLoop: true), Loops = [], Processors = 1 };
        return [new Repeat(context.Loops, body(inside), context.Processors)];
    }

    private List<Step> LowerBlocks(Formula[] blocks, End source, End result, Context context)
    {
        var steps = new List<Step>();
        foreach (var block in blocks)
        {
            steps.AddRange(Lower(block, source, result, context with { Scope = context.Scope.Open(isLoop: false) }));
            source = source.Part(position => position + (long)block.Columns * context.Inner);
            result = result.Part(position => position + (long)block.Rows * context.Inner);
        }
        return steps;
    }

    /// <summary>
    /// A formula that only moves and scales, with no computation to fold it into, is folded into a copy.
    /// </summary>
    private List<Step> LowerMove(Formula formula, End source, End result, Context context)
    {
        List<Step> Copy(int count, End from, End to) => MakeStage(I(1), new(count), [], from, to, context);
        if (formula is Resize && formula.Rows > formula.Columns)
        {
            var padding = result.Part(position => position + (long)formula.Columns * context.Inner);
            var zeros = source with { View = _ => Port.Nothing };
            return [.. Copy(formula.Columns, source, result), .. Copy(formula.Rows - formula.Columns, zeros, padding)];
        }
        if (formula is Resize)
            return Copy(formula.Rows, source, result);
        return formula is Scatter or StoreOperator
            ? Copy(formula.Columns, source, Fold(formula, Side.Stores, result, context))
            : Copy(formula.Rows, Fold(formula, Side.Loads, source, context), result);
    }

    /// <summary>The stage for kernel ⊗ I(residue.Count) ⊗ I(context.Inner).</summary>
    private List<Step> MakeStage(
        Formula kernel, LoopVariable residue, Factor[] inner, End source, End result, Context context)
    {
        if (++stages > MostStages)
            throw new ArgumentException($"The formula needs more than the limit of {MostStages} loop stages.");
        var column = new LoopVariable(context.Inner);
        var first = (Index)residue * context.Inner + column;
        Port[] Ports(End end, int count)
        {
            var ports = new Port[count];
            for (int i = 0; i < count; i++)
                ports[i] = end.View(first + i * residue.Count * context.Inner);
            return ports;
        }

        var stage = new Stage(
            Loops: [.. context.Loops, residue, column],
            Loads: Ports(source, kernel.Columns),
            Kernel: context.IsConjugated ? Conj(kernel) : kernel,
            Stores: Ports(result, kernel.Rows),
            inner,
            context.Order);
        bool isRowByRow = Overwrites.MayGoRowByRow(source, result)
            && Overwrites.RowsLieApart([.. stage.Loads, .. stage.Stores], insideRow: []);
        if (!isRowByRow || !overwrites.TryNoteRows(source, result))
            overwrites.Note(source, result, stage.Loads, stage.Stores);
        return Array.TrueForAll(stage.Stores, port => port.IsNothing) ? [] : Sharing.Share(stage, context.Processors);
    }
}
