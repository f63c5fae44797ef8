using Twiddle.Rules.Written;

namespace Twiddle.Verification;

/// <summary>Checks a rule of a rules file: in all of its smallest cases, and then in some larger ones.</summary>
internal sealed class RuleCheck(RuleStatement rule, CheckingAllowance allowance)
{
    /// <summary>How many of the smallest cases are checked, with none left out.</summary>
    private const int SmallestCases = 100;

    /// <summary>After those, each size that is checked is at least this many times the last.</summary>
    private const double Growth = 1.3;

    private const int CasesPerLargerSize = 3;

    /// <summary>Larger cases are checked only for a rule that has no others.</summary>
    private const int LargestUsualSize = 4096;

    /// <summary>How many values of the names are tried at first, and if the rule applies to none of them.</summary>
    private const int UsualTries = 1 << 11, MostTries = 1 << 16;

    /// <summary>No further case is begun once a rule has taken this many operations: about a second's worth.</summary>
    private const double EnoughWork = 1e8;

    private const int LongestVector = 4 * RuleSubjects.LargestSize;

    private readonly double spentBefore = allowance.Spent;
    private RuleEvidence evidence = new(rule.Name, Cases: 0, Largest: 0, IsExact: true);

    private bool IsOutOfWork => evidence.Cases > 0 && allowance.Spent - spentBefore > EnoughWork;

    /// <summary>How the result of a rule differs from its subject; null if they have the same matrix.</summary>
    public static string? Refute(Formula subject, Formula result) =>
        Verifier.Verify(result, subject) is { IsEquivalent: false } verdict ? InOneLine(verdict) : null;

    /// <exception cref="FormulaFormatException">The rule is false, or cannot be checked.</exception>
    public RuleEvidence Run()
    {
        foreach (int tries in (int[])[UsualTries, MostTries])
        {
            CheckSome(RuleSubjects.Of(rule, tries, allowance));
            if (evidence.Cases > 0)
                return evidence;
        }

        // If the left side is never a formula, this says why.
        var ones = RuleSubjects.Bind(rule, Array.ConvertAll(rule.LeftNames, _ => 1), Expansion.OfRule());
        if (ones is not null && RuleSubjects.Of(rule, UsualTries, allowance).Count == 0)
            Expansion.OfRule().Build(rule.Left, ones);
        string cause = $"The rule '{rule.Name}' applies to none of the sizes that were tried, so it cannot be checked.";
        throw new FormulaFormatException(cause, rule.Position);
    }

    private static string InOneLine(Verdict verdict) => verdict.ToString().ReplaceLineEndings(" ");

    private void CheckSome(List<Formula> subjects)
    {
        bool IsTooLarge(Formula subject) => evidence.Cases > 0 && RuleSubjects.SizeOf(subject) > LargestUsualSize;
        bool WantsEvery() => evidence.Cases < SmallestCases || rule.Matrices.Length > 0;

        int next = 0;
        while (next < subjects.Count && WantsEvery() && !IsTooLarge(subjects[next]) && !IsOutOfWork)
            Check(subjects[next++], SmallestCases);
        for (int i = next; i < subjects.Count && !IsTooLarge(subjects[i]) && !IsOutOfWork; i++)
        {
            if (RuleSubjects.SizeOf(subjects[i]) < Growth * evidence.Largest)
                continue;
            try
            {
                Check(subjects[i], CasesPerLargerSize);
            }
            catch (FormulaFormatException fault) when (fault.Kind == FaultKind.FalseRule)
            {
                // A smaller counterexample may be among the cases that were passed over.
                foreach (var subject in subjects[next..(i + 1)].TakeWhile(_ => !IsOutOfWork))
                    Check(subject, SmallestCases);
                throw;
            }
        }
    }

    private void Check(Formula subject, int mostCases)
    {
        var search = Expansion.OfRule();
        foreach (var values in rule.Fits(subject, search).Take(mostCases).TakeWhile(_ => !IsOutOfWork))
        {
            var verdict = Decide(subject, RightSide(values), values);
            if (!verdict.IsEquivalent)
            {
                string drawn = rule.Matrices.Length > 0 ? ", with random matrices" : "";
                string cause =
                    $"The rule '{rule.Name}' is false{rule.For(values)}{drawn}: its right side is not {subject}.";
                throw new FormulaFormatException($"{cause} {InOneLine(verdict)}", rule.Position, FaultKind.FalseRule);
            }
            bool isExact = evidence.IsExact && verdict.IsExact;
            evidence = new(rule.Name, evidence.Cases + 1, RuleSubjects.SizeOf(subject), isExact);
        }
        allowance.SpendSteps(search.Steps, rule);
    }

    /// <summary>A right side that is a formula in some cases and not in others makes the rule false in those.</summary>
    private Formula RightSide(Bindings values)
    {
        var expansion = Expansion.OfRule();
        try
        {
            var right = rule.BuildRight(values, expansion);
            allowance.SpendSteps(expansion.Steps, rule);
            return right;
        }
        catch (FormulaFormatException fault) when (fault.Kind == FaultKind.Malformed && evidence.Cases > 0)
        {
            throw new FormulaFormatException(fault.Cause, fault.Position, FaultKind.FalseRule);
        }
    }

    private Verdict Decide(Formula subject, Formula result, Bindings values)
    {
        try
        {
            allowance.Spend(new Survey(LongestVector, CheckingAllowance.MostWork, subject, result).Work, rule);
            return Verifier.Verify(result, subject);
        }
        catch (ArgumentException refusal)
        {
            string cause = $"The rule '{rule.Name}' cannot be checked{rule.For(values)}. {refusal.Message}";
            throw new FormulaFormatException(cause, rule.Position, FaultKind.PastLimit);
        }
    }
}
