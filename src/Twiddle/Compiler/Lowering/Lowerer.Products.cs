namespace Twiddle.Lowering;

// Products: the passes, the vectors between them, and what is folded into them.
internal sealed partial class Lowerer
{
    /// <summary>A loop round several stages needs at least this many elements in its body to fill vectors.</summary>
    private const int SmallestBlock = 32;

    private bool isProbing;

    /// <summary>Lowers a product whose factors are given in the order in which they act.</summary>
    private List<Step> LowerProduct(List<Formula> factors, End source, End result, Context context)
    {
        var passes = Pass.Group(factors, unfoldable);
        long columns = (long)factors[0].Columns * context.Inner;
        long rows = (long)factors[^1].Rows * context.Inner;
        if (passes.Count > 1 && context.Loops.Length > 0 && Math.Max(rows, columns) >= SmallestBlock)
            return Repeated(context, inside => LowerProduct(factors, source, result, inside));
        if (passes.Count > 1 && context.Scope != source.Scope)
            Probe(source, columns, result, rows);

        var steps = new List<Step>();
        for (int i = 0; i < passes.Count; i++)
        {
            var pass = passes[i];
            bool isLast = i == passes.Count - 1;
            var next = isLast ? result : Intermediate(pass, source, context);
            var written = next;
            foreach (var factor in pass.Before)
                source = Fold(factor, Side.Loads, source, context);
            foreach (var factor in Enumerable.Reverse(pass.After))
                written = Fold(factor, Side.Stores, written, context);
            steps.AddRange(Lower(pass.Computation, source, written, context));
            if (!isLast)
                context.Scope.Chain.Add(next.Storages[0]);
            source = next;
        }
        return steps;
    }

    /// <summary>
    /// Several passes through memory of their own read all their source before they write, as one kernel does.
    /// </summary>
    private void Probe(End source, long columns, End result, long rows)
    {
        isProbing = true;
        var position = new LoopVariable(Math.Min(rows, columns));
        var load = source.View(position);
        var store = result.View(position);
        bool isRowByRow = Overwrites.MayGoRowByRow(source, result) && RowsLieApart(source, columns, result, rows);
        isProbing = false;
        if (isRowByRow && overwrites.TryNoteRows(source, result))
            return;
        if (source.Scope == result.Scope && (rows > columns || store.IsNothing))
            overwrites.Forbid(result.Storages);
        overwrites.Note(source, result, [load], [store]);
    }

    private static bool RowsLieApart(End source, long columns, End result, long rows)
    {
        LoopVariable column = new(columns), row = new(rows);
        Port[] ports = [source.View(column), result.View(row)];
        return Overwrites.RowsLieApart(ports, insideRow: [column, row]);
    }

    /// <summary>The vector that a pass writes: one for each iteration of the loops that are still open.</summary>
    private End Intermediate(Pass pass, End source, Context context)
    {
        var last = pass.After.Count > 0 ? pass.After[^1] : pass.Computation;
        long length = (long)last.Rows * context.Inner;
        Index start = 0;
        foreach (var loop in Enumerable.Reverse(context.Loops))
        {
            start += (Index)loop * length;
            length *= loop.Count;
        }
        return RoomFor(pass, length, source.IsReal, context).Part(position => start + position);
    }

    private End RoomFor(Pass pass, long length, bool takesReals, Context context)
    {
        var complex = context.IsSplit ? Arrangement.Split : Arrangement.Interleaved;
        var arrangement = pass.GivesReals(takesReals) ? Arrangement.Real : complex;
        bool crowdsCacheSets = long.IsPow2(length) && length * target.ScalarBytes > Target.PageBytes;
        if (context.IsPadded && arrangement == Arrangement.Interleaved && crowdsCacheSets)
            return End.Padded(length, target, context.Scope);
        if (arrangement == Arrangement.Split && length % target.Lanes == 0)
            return End.InAlternateVectors(length, target, context.Scope);
        long shift = Integers.Mod(-RowToAlign(pass) * context.Inner, target.ScalarsPerLine);
        return End.Intermediate(length, arrangement, shift, target, context.Scope);
    }

    /// <summary>The largest block of a direct sum is the one whose vectors should not cross cache lines.</summary>
    private static long RowToAlign(Pass pass)
    {
        if (pass is not { Computation: DirectSum sum, After: [] })
            return 0;
        var largest = sum.Operands.MaxBy(block => block.Rows);
        return sum.Operands.TakeWhile(block => block != largest).Sum(block => (long)block.Rows);
    }

    private End Fold(Formula factor, Side side, End end, Context context)
    {
        Port Fail()
        {
            if (!isProbing)
                failedFolds.Add(factor);
            return Port.Nothing;
        }

        var folding = new Folding(side, Fail);
        var moves = Tensor(factor, I(context.Inner));
        var view = folding.Fold(moves, end.View, context.IsConjugated);

        // With strided access, a stride permutation that would need a table of indices is a pass of its own instead.
        Port IfStrided(Index moved) => moved.LookedUp.IsConstant ? end.View(moved) : Fail();
        if (target.Machine.HasStridedAccess && IsMadeOfStrides(factor))
        {
            var any = view;
            var strided = folding.Fold(moves, IfStrided, context.IsConjugated);
            view = position => position.LookedUp.IsConstant ? strided(position) : any(position);
        }
        if (side == Side.Stores)
            return end with { View = view };
        return end with
        {
            View = view,
            IsReal = Pass.GivesReals(factor, end.IsReal),
            IsReadTwice = end.IsReadTwice || ReadsTwice(factor),
        };
    }

    private static bool IsMadeOfStrides(Formula formula) => formula is Product or TensorProduct
        ? Array.TrueForAll(formula.Operands, IsMadeOfStrides)
        : formula is StridePermutation or Identity;

    private static bool ReadsTwice(Formula formula)
    {
        if (formula is Gather)
            return true;
        return formula.Definition is { } definition
            ? ReadsTwice(definition)
            : Array.Exists(formula.Operands, ReadsTwice);
    }
}
