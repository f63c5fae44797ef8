namespace Twiddle.Lowering;

// Transforms that are left whole, to be run by code of their own which many formulas share.
internal sealed partial class Lowerer
{
    /// <summary>Whether a transform that stands in a finished formula is too large for a kernel, and so is called.</summary>
    public static bool IsCalled(Formula formula) => formula is Transform { Size: > LargestKernel };

    /// <summary>What is folded into a vector's view takes a move of its own, since a call needs plain arrays.</summary>
    private List<Step> LowerCall(Transform transform, End source, End result, Context context)
    {
        bool takesReals = transform is RealDft;
        var input = StartOf(source, transform.Columns, takesReals);
        var output = StartOf(result, transform.Rows, transform.GivesReals);
        if (input is null || output is null)
        {
            Formula[] before = input is null ? [new PassTag(takesReals ? new RealPart(transform.Columns) : I(transform.Columns))] : [];
            Formula[] after = output is null ? [new PassTag(I(transform.Rows))] : [];
            return LowerProduct([.. before, transform, .. after], source with { IsReal = takesReals }, result, context);
        }
        Probe(source, transform.Columns, result, transform.Rows);
        var call = new Call(context.IsConjugated ? Conj(transform) : transform, input, output);
        return context.Loops.Length == 0 ? [call] : [new Repeat(context.Loops, [call], Processors: 1)];
    }

    /// <summary>The first scalar of a vector that lies as a plain array; null for any other.</summary>
    private Slot? StartOf(End end, int length, bool isReal)
    {
        var position = new LoopVariable(length);
        isProbing = true;
        var port = end.View(position);
        isProbing = false;
        bool isPlain = port is { Real: not null, Factors: [] }
            && (isReal ? port.Imaginary is null : port.IsInterleaved && !port.IsConjugated);
        if (!isPlain)
            return null;
        var start = port.Real!.Offset + (Index)position * (isReal ? -1 : -2);
        var moving = new List<LoopVariable>();
        start.CollectVariables(moving);
        return start.LookedUp.IsConstant && !position.IsSplit && !moving.Contains(position)
            ? port.Real with { Offset = start }
            : null;
    }
}
