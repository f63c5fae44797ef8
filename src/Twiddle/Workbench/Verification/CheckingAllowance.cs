using Twiddle.Rules.Written;

namespace Twiddle.Verification;

/// <summary>
/// The work that checking one rules file may take, in the operations that <see cref="Survey"/> counts.
/// </summary>
internal sealed class CheckingAllowance
{
    public const double MostWork = 1e9;

    /// <summary>Raising and catching a fault takes about as long as this many steps of an expansion.</summary>
    public const int StepsPerFault = 30;

    private const int OperationsPerStep = 20;

    public double Spent { get; private set; }

    public void SpendSteps(long steps, RuleStatement rule) => Spend(steps * OperationsPerStep, rule);

    public void Spend(double work, RuleStatement rule)
    {
        if ((Spent += work) > MostWork)
        {
            string cause = $"With the rule '{rule.Name}', checking the file is past the limit of 1e9 operations.";
            throw new FormulaFormatException(cause, rule.Position, FaultKind.PastLimit);
        }
    }
}
