using Twiddle.Lowering;
using Twiddle.Planning;
using Twiddle.Rules;

namespace Twiddle.Export;

/// <summary>Asks the planner to fit what is exported or listed to a described machine.</summary>
internal sealed class MachineFit(Target target, RuleSet? rules = null)
{
    public const int MostPoints = 1 << 22;

    private readonly Planner planner = Planners.ForMachine(target, rules);
    private readonly Site site = Site.Alone with { IsInPlace = target.Machine.WorksInPlace };

    /// <summary>
    /// Refuses a formula whose tables or scratch would be out of all proportion. Bluestein's algorithm may pad a length
    /// fourfold.
    /// </summary>
    public static Formula Checked(Formula formula) =>
        Math.Max(formula.Rows, formula.Columns) <= MostPoints && Lowerer.Widest(formula) <= 4.0 * MostPoints
            ? formula
            : throw new ArgumentException($"Source code and listings are made for up to {MostPoints} points.");

    /// <summary>
    /// A transform alone gets its best algorithm. In any other formula, only the transforms too large for one stage are
    /// broken down.
    /// </summary>
    public Formula Fit(Formula formula) =>
        formula is Transform ? Plan(formula) : planner.Complete(formula);

    /// <summary>Every transform in a formula gets its best algorithm.</summary>
    public Formula Plan(Formula formula) => planner.Fit(formula, site);

    /// <summary>The best algorithm for F(size) in F(size) ⊗ I(columns).</summary>
    public Formula Columns(int size, int columns) => planner.Fit(F(size), new(1, columns));
}
