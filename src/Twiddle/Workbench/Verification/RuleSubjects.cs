using Twiddle.Rules.Written;

namespace Twiddle.Verification;

/// <summary>
/// The formulas that a rule is checked on: its left side for small values of the names, and for powers of 2.
/// </summary>
internal static class RuleSubjects
{
    /// <summary>A larger formula would take many seconds to check.</summary>
    public const int LargestSize = 1 << 22;

    /// <summary>A rule with matrix variables is checked on all its subjects, so gets this many times fewer.</summary>
    private const int FewerForMatrices = 32;

    /// <summary>The largest value that is drawn at random.</summary>
    private const int LargestDrawn = 5;

    /// <summary>The subjects, the smallest first.</summary>
    /// <param name="rule">The rule.</param>
    /// <param name="tries">How many lists of values are tried, of each kind.</param>
    /// <param name="allowance">Counts the work.</param>
    public static List<Formula> Of(RuleStatement rule, int tries, CheckingAllowance allowance)
    {
        int count = rule.LeftNames.Length;
        var small = Enumerable.Range(1, count == 0 ? 1 : tries).SelectMany(product => WithProduct(product, count));
        var powers = Enumerable.Range(0, int.Log2(LargestSize) + 1).SelectMany(power => WithProduct(1 << power, count));
        var (taken, others) = rule.Matrices.Length == 0 ? (tries, powers) : (tries / FewerForMatrices, Drawn(count));
        var subjects = Build(rule, small.Take(taken), allowance).Union(Build(rule, others.Take(taken), allowance));
        return [.. subjects.Where(subject => SizeOf(subject) <= LargestSize).OrderBy(SizeOf)];
    }

    public static int SizeOf(Formula formula) => Math.Max(formula.Rows, formula.Columns);

    /// <summary>The left side's names with some values, and its matrices random; null if one has no fit size.</summary>
    public static Bindings? Bind(RuleStatement rule, int[] list, Expansion expansion)
    {
        var values = Bindings.None;
        for (int i = 0; i < list.Length; i++)
            values = values.With(rule.LeftNames[i], list[i]);
        foreach (var (number, matrix) in rule.Matrices.Index())
        {
            long rows = matrix.Rows.TryEvaluate(values, expansion) ?? 0;
            long columns = matrix.Columns.TryEvaluate(values, expansion) ?? 0;
            if (rows < 1 || columns < 1 || rows > RandomMatrix.MostEntries / columns)
                return null;
            values = values.With(matrix.Name, new RandomMatrix(matrix.Name, number, (int)rows, (int)columns));
        }
        return values;
    }

    /// <summary>
    /// Lists with no 1 in them. In the smallest cases most of many names are 1, and a size of 1 hides most faults.
    /// </summary>
    private static IEnumerable<int[]> Drawn(int count)
    {
        var random = new Random(count);
        while (true)
            yield return [.. Enumerable.Range(0, count).Select(_ => random.Next(2, LargestDrawn + 1))];
    }

    /// <summary>Every list of so many numbers that has a given product.</summary>
    private static IEnumerable<int[]> WithProduct(int product, int count) => count switch
    {
        0 => [[]],
        1 => [[product]],
        _ => from first in product == 1 ? [1] : (int[])[1, .. Integers.ProperDivisors(product), product]
             from rest in WithProduct(product / first, count - 1)
             select (int[])[first, .. rest],
    };

    private static List<Formula> Build(RuleStatement rule, IEnumerable<int[]> lists, CheckingAllowance allowance)
    {
        var subjects = new List<Formula>();
        var expansion = Expansion.OfRule();
        try
        {
            foreach (int[] list in lists)
            {
                if (Bind(rule, list, expansion) is { } values && rule.TryLeft(values, expansion) is { } subject)
                    subjects.Add(subject);
                else
                    allowance.SpendSteps(CheckingAllowance.StepsPerFault, rule);
            }
        }
        catch (FormulaFormatException fault) when (fault.Kind == FaultKind.PastLimit && subjects.Count > 0)
        {
            // A left side with a loop grows with its names, and the small ones are enough.
        }
        allowance.SpendSteps(expansion.Steps, rule);
        return subjects;
    }
}
