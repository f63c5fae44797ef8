namespace Twiddle.Rules.Written;

/// <summary>"rule NAME: LEFT = RIGHT where …", and the ways in which it fits a formula.</summary>
/// <param name="Name">The rule's name.</param>
/// <param name="Position">The place of that name.</param>
/// <param name="Source">The rules file.</param>
/// <param name="Left">What it rewrites.</param>
/// <param name="Right">What it gives.</param>
/// <param name="Conditions">What follows "where".</param>
/// <param name="Quotients">The divisions that must be exact for it to apply.</param>
/// <param name="LeftNames">The names on the left side.</param>
/// <param name="Names">Those, and the names that only conditions give values.</param>
internal sealed record RuleStatement(
    string Name,
    int Position,
    SourceText Source,
    Template Left,
    Template Right,
    List<Condition> Conditions,
    IntegerExpression[] Quotients,
    string[] LeftNames,
    string[] Names)
{
    /// <summary>The variables that stand for any matrix.</summary>
    public MatrixVariable[] Matrices { get; init; } = [];

    /// <summary>The values of the names for which the left side is a formula and the conditions hold.</summary>
    public IEnumerable<Bindings> Fits(Formula subject, Expansion expansion)
    {
        var given = new Match(Bindings.None, [.. Conditions.Where(condition => condition.IsEquation)]);
        var solver = new Solver(Names, subject.Rows, Position, expansion);
        return from match in new Pattern(expansion).Matches(Left, subject, given)
               from values in solver.Solve([.. match.Equations], match.Matrices)
               where Conditions.TrueForAll(condition => condition.Holds(values, expansion))
               where Array.TrueForAll(Quotients, quotient => quotient.TryEvaluate(values, expansion) is not null)
               where subject.Equals(TryLeft(values, expansion))
               select values;
    }

    /// <summary>The left side; null where it is no formula, as L(n,s) is none unless s divides n.</summary>
    public Formula? TryLeft(Bindings values, Expansion expansion)
    {
        // A fault is slow to raise, and this is the commonest.
        if (Left is NamedTemplate named
            && Array.Exists(named.Arguments, part => part.TryEvaluate(values, expansion) is null))
            return null;
        try
        {
            return expansion.Build(Left, values);
        }
        catch (FormulaFormatException fault) when (fault.Kind == FaultKind.Malformed)
        {
            return null;
        }
    }

    /// <summary>The right side, without the factors that do nothing for these values.</summary>
    /// <exception cref="FormulaFormatException">It is no formula, or past a limit.</exception>
    public Formula BuildRight(Bindings values, Expansion expansion)
    {
        try
        {
            var written = expansion.Build(Right, values);
            return TextCursor.At(Right.Position, () => written.Map(Tidy));
        }
        catch (FormulaFormatException fault)
        {
            string cause = $"The right side of the rule '{Name}' fails{For(values)}. {fault.Cause}";
            throw new FormulaFormatException(cause, fault.Position, fault.Kind);
        }
    }

    /// <summary>Such as " for r = 2, s = 3"; empty for a rule without names.</summary>
    public string For(Bindings values) =>
        Names.Length == 0 ? "" : " for " + string.Join(", ", Names.Select(name => $"{name} = {values.Find(name)}"));

    private static Formula Tidy(Formula node) => node switch
    {
        Dft or Permutation when node.Rows == 1 => I(1),
        StridePermutation stride => L(stride.Rows, stride.Stride),
        TwiddleBlock twiddles when twiddles.Count == 1 || twiddles.Block == 1 => I(node.Rows),
        DigitReversal { Radices.Count: 1 } => I(node.Rows),
        _ => node,
    };
}
