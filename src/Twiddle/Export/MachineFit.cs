using Twiddle.Backends.Listing;
using Twiddle.Code;
using Twiddle.Lowering;
using Twiddle.Planning;
using Twiddle.Rules;

namespace Twiddle.Export;

/// <summary>
/// Fits formulas to a described machine. One like today's processors goes to the planner. For one with timings or limits of its own,
/// each algorithm with a pass for each factor is compiled in each radix, and the listing with the fewest cycles wins (Johnson et al. 1989, section 7).
/// </summary>
internal sealed class MachineFit(Target target)
{
    public const int MostPoints = 1 << 22;

    /// <summary>Of two that take the same time, the earlier wins: Cooley-Tukey runs in place.</summary>
    private static readonly MultifactorRule[] Algorithms = [new CooleyTukey(), new Stockham(), new StockhamVariant(), new KornLambiotte()];

    private static readonly int[] RadixLimits = [2, 4, 8, 16, 32];

    private readonly Dictionary<(int Size, int Columns), Formula> chosen = [];

    private bool SuitsPlanner => target.Machine is { Timings: null, LargestRadix: null, Family: not InstructionFamily.Other };

    private int LargestRadix => target.Machine.LargestRadix ?? Lowerer.LargestKernel;

    /// <summary>Refuses a formula whose tables or scratch would be out of all proportion. Bluestein's algorithm may pad a length fourfold.</summary>
    public static Formula Checked(Formula formula) => Math.Max(formula.Rows, formula.Columns) <= MostPoints && Lowerer.Widest(formula) <= 4.0 * MostPoints
        ? formula
        : throw new ArgumentException($"Source code and listings are made for up to {MostPoints} points.");

    /// <summary>A transform alone gets its best algorithm. In any other formula, only the transforms too large for one stage are broken down.</summary>
    public Formula Fit(Formula formula)
    {
        var planner = new Planner(target);
        return SuitsPlanner ? formula is Transform ? planner.Fit(formula, Site.Alone) : planner.Complete(formula)
            : formula is Dft ? Best(formula.Rows)
            : BreakDown(planner.Complete(BreakDown(formula)));
    }

    /// <summary>The best algorithm for F(size) in F(size) ⊗ I(columns).</summary>
    public Formula Columns(int size, int columns) => SuitsPlanner ? new Planner(target).Fit(F(size), new(1, columns)) : Best(size, columns);

    /// <summary>The largest divisor up to a limit, again and again. The largest radix is last, for the pass that needs no twiddles.</summary>
    private static int[] RadicesOf(int size, int limit)
    {
        var radices = new List<int>();
        for (; size > 1; size /= radices[^1])
            radices.Add(Enumerable.Range(2, limit - 1).LastOrDefault(radix => size % radix == 0, Integers.PrimeFactors(size)[0]));
        return [.. radices.Order()];
    }

    private Formula BreakDown(Formula formula) => formula.Map(node => node is Dft && node.Rows > LargestRadix ? Best(node.Rows) : node);

    private Formula Best(int size, int columns = 1) => chosen.GetValueOrDefault((size, columns)) ?? (chosen[(size, columns)] =
        size > LargestRadix && Integers.IsPrime(size) ? BreakDown(Rader.Of(size))
        : size == 1 ? I(1)
        : Candidates(size).Distinct().Select(BreakDown).MinBy(candidate => Cost(Tensor(candidate, I(columns))))!);

    /// <summary>A kernel far larger than the registers mostly spills. Without vectors, all the algorithms take the same instructions.</summary>
    private IEnumerable<Formula> Candidates(int size) =>
        from limit in RadixLimits
        let radices = RadicesOf(size, Math.Min(limit, Math.Min(LargestRadix, 2 * target.Machine.Registers)))
        from algorithm in target.Lanes == 1 ? Algorithms[..1] : Algorithms
        select algorithm.Of(radices);

    /// <summary>On a vector processor the first concern is full vectors in every stage (section 4.4), and only then the estimate.</summary>
    private (bool HasShortVectors, long Cycles) Cost(Formula formula)
    {
        var routine = Compiler.Generate(formula, target, DataLayout.Complex, DataLayout.Complex, fillsTables: false);
        bool IsShort(Statement statement)
        {
            int longest = 0;
            Routine.ForEachBlock([statement], (block, _) => longest = Math.Max(longest, VectorLength.Of(block, target) ?? target.Lanes));
            return longest < target.Lanes;
        }

        return (Array.Exists(routine.Body, IsShort), routine.Body.Sum(statement => CycleEstimate.Of(statement, target, target.Machine.Timings ?? new())));
    }
}
