using Twiddle.Rules;

namespace Twiddle.Export;

/// <summary>Work that every processor does on its own part of the data, or an exchange of blocks among them.</summary>
/// <param name="Formula">The step, tagged so that it compiles to one statement of its own.</param>
/// <param name="Remarks">What it does, in words.</param>
/// <param name="Received">
/// For an exchange, the most complex numbers that one processor gets from the others; null for local work.
/// </param>
internal sealed record ProcessorStep(Formula Formula, List<string> Remarks, long? Received = null);

/// <summary>
/// The steps of <see cref="ProcessorForm"/>, on data of which each processor holds one contiguous part. The exchanges
/// are not folded into the addressing, as they would be in shared memory, so that they can be seen and timed.
/// </summary>
internal static class ProcessorSteps
{
    private const int MostListed = 8;

    /// <summary>
    /// The most processors, up to some number, that can share a DFT evenly: p² must divide its length.
    /// </summary>
    public static int Usable(int size, int processors) =>
        Enumerable.Range(1, processors).Last(p => size % (p * p) == 0);

    /// <summary>
    /// The steps in the order in which they act. The first local transforms are commuted,
    /// (I(k) ⊗ F(s)) · L(ks,k) = L(ks,k) · (F(s) ⊗ I(k)), so that they too work on vectors.
    /// </summary>
    public static ProcessorStep[] Of(int size, int p, MachineFit fit)
    {
        int rest = size / (p * p);
        int k = Integers.ProperDivisors(rest).LastOrDefault(divisor => (long)divisor * divisor <= rest, 1);
        int r = k * p;
        int s = size / r;
        if (ProcessorForm.Of(r, s, p).Operands[0].Operands is not [var last, _, var middle, var twiddles, _, var first])
            throw new InvalidOperationException("The processor form no longer has six factors.");
        ProcessorStep Transforms(int n, int columns, Formula order, Formula after)
        {
            Formula Share(Formula transform) => order * Tensor(transform, I(columns));
            return Local(Share(F(n)), Share(fit.Columns(n, columns)), p, before: I(size), after);
        }

        return
        [
            Exchange(first, p), Transforms(s, k, L(k * s, k), twiddles),
            Exchange(middle, p), Transforms(r, s / p, I(size / p), I(size)), Exchange(last, p),
        ];
    }

    /// <summary>
    /// The steps of a product that has parallel(…, p) in it, as the rules for processors give. There are none unless
    /// each factor is local work, an exchange, or a diagonal next to local work.
    /// </summary>
    public static ProcessorStep[] OfTagged(Formula formula, MachineFit fit)
    {
        if (!formula.IsComplexLinear || ProcessorsOf(formula) is not { } p)
            return [];
        var factors = FactorsOf(formula)
            .SelectMany(factor => factor is ParallelTag tag ? FactorsOf(tag.Operand) : [factor]);
        var waiting = new Queue<Formula>(factors.Reverse());
        Formula TakeDiagonals(int size)
        {
            var diagonals = I(size);
            while (waiting.TryPeek(out var next) && IsDiagonal(next))
                diagonals = waiting.Dequeue() * diagonals;
            return diagonals;
        }

        var steps = new List<ProcessorStep>();
        while (waiting.Count > 0)
        {
            var before = TakeDiagonals(waiting.Peek().Columns);
            if (!waiting.TryDequeue(out var factor))
                return [];
            if (ShareOf(factor, p) is { } share)
                steps.Add(Local(share, fit.Fit(share), p, before, after: TakeDiagonals(factor.Rows)));
            else if (before is Identity && IsExchange(factor, p))
                steps.Add(Exchange(factor, p));
            else
                return [];
        }

        // Exchanges alone leave the processors nothing to do, and may be fused into one copy.
        return steps.Exists(step => step.Received is null) ? [.. steps] : [];
    }

    /// <summary>
    /// The number of processors that a formula's own factors ask for; null for none, or for several numbers.
    /// </summary>
    public static int? ProcessorsOf(Formula formula) =>
        FactorsOf(formula).OfType<ParallelTag>().Select(tag => tag.Processors).Distinct().ToArray() is [> 1 and var p]
            ? p
            : null;

    private static Formula[] FactorsOf(Formula formula) => formula is Product ? formula.Operands : [formula];

    private static bool IsDiagonal(Formula formula) => formula is TensorProduct
        ? Array.TrueForAll(formula.Operands, IsDiagonal)
        : formula is Diagonal or Identity;

    private static bool IsExchange(Formula formula, int p) => formula switch
    {
        TensorProduct { Operands: [Permutation blocks, Identity] } => blocks.Rows % p == 0,
        _ => formula is Permutation && formula.Rows % p == 0,
    };

    /// <summary>A, where the formula is I(p) ⊗ A.</summary>
    private static Formula? ShareOf(Formula formula, int p) =>
        formula is TensorProduct { Operands: [Identity copies, .. var rest] } && copies.Rows % p == 0
            ? Tensor([I(copies.Rows / p), .. rest])
            : null;

    private static ProcessorStep Local(Formula share, Formula fitted, int p, Formula before, Formula after)
    {
        string first = before is Identity ? "" : $"its part of {before}, then ";
        string last = after is Identity ? "" : $", then its part of {after}";
        return new(
            new ParallelTag(after * Tensor(I(p), OwnPass(fitted)) * before, p),
            [$"local work: each of {p} processors does {first}{share} on its {share.Columns} points{last}"]);
    }

    private static ProcessorStep Exchange(Formula formula, int p)
    {
        var blocks = (Selection)(formula is TensorProduct ? formula.Operands[0] : formula);
        int length = formula.Rows / blocks.Rows, each = blocks.Rows / p;
        IEnumerable<int> Sources(int processor) => Enumerable.Range(processor * each, each).Select(blocks.SourceOf);
        int ForeignBlocks(int processor) => Sources(processor).Count(block => block / each != processor);
        int foreign = Enumerable.Range(0, p).Max(ForeignBlocks);
        List<string> remarks =
        [
            $"block exchange: {formula}. Each processor holds {each} blocks of length {length}, "
                + $"and gets {foreign} of them from the others",
            .. from processor in Enumerable.Range(0, Math.Min(p, MostListed))
               let sources = Sources(processor).Take(MostListed).Select(block => $"P{block / each}.{block % each}")
               select $"  P{processor} ← {string.Join(' ', sources)}{(each > MostListed ? " …" : "")}",
            .. p > MostListed ? ["  …"] : (string[])[],
        ];
        return new(OwnPass(formula), remarks, (long)foreign * length);
    }
}
