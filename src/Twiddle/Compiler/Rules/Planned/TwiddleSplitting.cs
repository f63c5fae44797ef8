namespace Twiddle.Rules;

/// <summary>
/// T(nb,b) = (T(nb/c, b/c) ⊗ I(c)) · W(nb, n, b/c, c), since w^(i·(jc + k)) = w^(ijc) · w^(ik): two small tables in
/// place of a large one, for a second multiplication.
/// </summary>
internal sealed class TwiddleSplitting : Rule
{
    /// <summary>Up to this many twiddles, one table is faster.</summary>
    private const int LargestTable = 1 << 16;

    /// <summary>
    /// The second table's rows should fill some vectors, and whole ones of this many points if they can.
    /// </summary>
    private const int ShortestRun = 16, WidestVector = 8;

    public override string Name => "twiddle-splitting";

    public static Formula Of(int n, int b, int c) =>
        Tensor(T(n * (b / c), b / c), I(c)) * new TwiddleBlock((long)n * b, n, b / c, c);

    /// <summary>Splits each large table of some passes. No two passes have the same table.</summary>
    public static Rewriting WhereLarge(Rewriting passes)
    {
        if (passes.Formula.Rows <= LargestTable)
            return passes;
        foreach (var table in LargeTables(passes.Formula))
        {
            var runs = Integers.ProperDivisors(table.Block)
                .FindAll(run => run >= ShortestRun && (long)run * run <= 2L * table.Block);
            if (runs.Count == 0)
                continue;
            var split = Of(table.Count, table.Block, runs.MaxBy(run => (Integers.Gcd(run, WidestVector), run)));
            var rewritten = passes.Formula.Map(node => ReferenceEquals(node, table) ? split : node);
            passes = passes.Then(new TwiddleSplitting(), rewritten);
        }
        return passes;
    }

    public override IEnumerable<Formula> Rewrite(Formula formula) =>
        formula is TwiddleDiagonal table
            ? Integers.ProperDivisors(table.Block).Select(c => Of(table.Count, table.Block, c))
            : [];

    private static IEnumerable<TwiddleDiagonal> LargeTables(Formula formula) =>
        formula is TwiddleDiagonal { Rows: > LargestTable } table ? [table] : formula.Operands.SelectMany(LargeTables);
}
