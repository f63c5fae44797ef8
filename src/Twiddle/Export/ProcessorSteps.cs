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

    /// <summary>The steps in the order in which they act, with each local transform passed through a function.</summary>
    public static ProcessorStep[] Of(int size, int p, Func<Formula, Formula> fit)
    {
        int rest = size / (p * p), r = p * Integers.ProperDivisors(rest).LastOrDefault(divisor => (long)divisor * divisor <= rest, 1);
        if (ProcessorForm.Of(r, size / r, p).Operands[0].Operands is not [var last, var columns, var middle, var twiddles, var rows, var first])
            throw new InvalidOperationException("The processor form no longer has six factors.");
        ProcessorStep Local(Formula copies, Formula after)
        {
            var share = Tensor(copies.Operands[1..]);
            return new(
                new ParallelTag(after * Tensor(I(p), OwnPass(share.Map(node => node is Dft ? fit(node) : node))), p),
                [$"local work: each of {p} processors does {share} on its {size / p} points{(after is Identity ? "" : $", then its part of {after}")}"]);
        }

        return [Exchange(first, p), Local(rows, twiddles), Exchange(middle, p), Local(columns, I(size)), Exchange(last, p)];
    }

    private static ProcessorStep Exchange(Formula formula, int p)
    {
        var blocks = (Selection)(formula is TensorProduct ? formula.Operands[0] : formula);
        int length = formula.Rows / blocks.Rows, each = blocks.Rows / p;
        IEnumerable<int> Sources(int processor) => Enumerable.Range(processor * each, each).Select(blocks.SourceOf);
        int foreign = Enumerable.Range(0, p).Max(processor => Sources(processor).Count(block => block / each != processor));
        List<string> remarks =
        [
            $"block exchange: {formula}. Each processor holds {each} blocks of {length} points, and gets {foreign} of them from the others",
            .. from processor in Enumerable.Range(0, Math.Min(p, MostListed))
               let sources = Sources(processor).Take(MostListed).Select(block => $"P{block / each}.{block % each}")
               select $"  P{processor} ← {string.Join(' ', sources)}{(each > MostListed ? " …" : "")}",
            .. p > MostListed ? ["  …"] : (string[])[],
        ];
        return new(OwnPass(formula), remarks, (long)foreign * length);
    }
}
