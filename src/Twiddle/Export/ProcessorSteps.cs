using Twiddle.Rules;

namespace Twiddle.Export;

/// <summary>Work that every processor does on its own part of the data, or an exchange of blocks among them.</summary>
/// <param name="Formula">The step, tagged so that it compiles to one statement of its own.</param>
/// <param name="Remarks">What it does, in words.</param>
/// <param name="Received">For an exchange, the most complex numbers that one processor gets from the others; null for local work.</param>
internal sealed record ProcessorStep(Formula Formula, List<string> Remarks, long? Received = null);

/// <summary>
/// The steps of <see cref="ProcessorForm"/>, on data of which each processor holds one contiguous part. The exchanges are not folded
/// into the addressing, as they would be in shared memory, so that they can be seen and timed.
/// </summary>
internal static class ProcessorSteps
{
    private const int MostListed = 8;

    /// <summary>The most processors, up to some number, that can share a DFT evenly: p² must divide its length.</summary>
    public static int Usable(int size, int processors) => Enumerable.Range(1, processors).Last(p => size % (p * p) == 0);

    /// <summary>
    /// The steps in the order in which they act. The first local transforms are commuted, (I(k) ⊗ F(s)) · L(ks,k) = L(ks,k) · (F(s) ⊗ I(k)),
    /// so that they too work on vectors.
    /// </summary>
    public static ProcessorStep[] Of(int size, int p, MachineFit fit)
    {
        int rest = size / (p * p), k = Integers.ProperDivisors(rest).LastOrDefault(divisor => (long)divisor * divisor <= rest, 1), r = k * p, s = size / r;
        if (ProcessorForm.Of(r, s, p).Operands[0].Operands is not [var last, _, var middle, var twiddles, _, var first])
            throw new InvalidOperationException("The processor form no longer has six factors.");
        ProcessorStep Local(int n, int columns, Formula order, Formula scaling)
        {
            Formula Share(Formula transform) => order * Tensor(transform, I(columns));
            return new(
                new ParallelTag(scaling * Tensor(I(p), OwnPass(Share(fit.Columns(n, columns)))), p),
                [$"local work: each of {p} processors does {Share(F(n))} on its {size / p} points{(scaling is Identity ? "" : $", then its part of {scaling}")}"]);
        }

        return [Exchange(first, p), Local(s, k, L(k * s, k), twiddles), Exchange(middle, p), Local(r, s / p, I(size / p), I(size)), Exchange(last, p)];
    }

    private static ProcessorStep Exchange(Formula formula, int p)
    {
        var blocks = (Selection)(formula is TensorProduct ? formula.Operands[0] : formula);
        int length = formula.Rows / blocks.Rows, each = blocks.Rows / p;
        IEnumerable<int> Sources(int processor) => Enumerable.Range(processor * each, each).Select(blocks.SourceOf);
        int foreign = Enumerable.Range(0, p).Max(processor => Sources(processor).Count(block => block / each != processor));
        List<string> remarks =
        [
            $"block exchange: {formula}. Each processor holds {each} blocks of length {length}, and gets {foreign} of them from the others",
            .. from processor in Enumerable.Range(0, Math.Min(p, MostListed))
               let sources = Sources(processor).Take(MostListed).Select(block => $"P{block / each}.{block % each}")
               select $"  P{processor} ← {string.Join(' ', sources)}{(each > MostListed ? " …" : "")}",
            .. p > MostListed ? ["  …"] : (string[])[],
        ];
        return new(OwnPass(formula), remarks, (long)foreign * length);
    }
}
