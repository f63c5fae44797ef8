namespace Twiddle.Lowering;

/// <summary>The formula that is to stand in the place of a part; null if the part is to be called.</summary>
internal delegate Formula? PartInliner(Transform part);

// Parts: transforms that are left whole, to be run by code of their own which many formulas share.
internal sealed partial class Lowerer
{
    /// <summary>
    /// A call needs plain arrays, so what is folded into a vector's view takes a move of its own. It does so too where
    /// the part is put in the call's place, which then changes no bit.
    /// </summary>
    private List<Step> LowerPart(Transform part, End source, End result, Context context)
    {
        bool takesReals = part is RealDft;
        var input = StartOf(source, part.Columns, takesReals);
        var output = StartOf(result, part.Rows, part.GivesReals);
        if (input is null || output is null)
        {
            var first = takesReals ? new RealPart(part.Columns) : I(part.Columns);
            Formula[] before = input is null ? [new PassTag(first)] : [];
            Formula[] after = output is null ? [new PassTag(I(part.Rows))] : [];
            return LowerProduct([.. before, part, .. after], source with { IsReal = takesReals }, result, context);
        }

        List<Step> LowerOne(Context inside)
        {
            if (parts!(part) is { } inlined)
                return Lower(inlined, source, result, inside with { IsSplit = false, Order = default });
            Probe(source, part.Columns, result, part.Rows);
            return [new Call(inside.IsConjugated ? Conj(part) : part, input, output)];
        }

        var alone = context with { Processors = 1 };
        return context.Loops.Length == 0 ? LowerOne(alone) : Repeated(alone, LowerOne);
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
