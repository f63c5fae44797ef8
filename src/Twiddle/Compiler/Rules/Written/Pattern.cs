namespace Twiddle.Rules.Written;

/// <summary>Compares the shape of a rule's left side with a formula.</summary>
internal static class Pattern
{
    /// <summary>
    /// Whether the shapes allow the two to be equal. If so, it adds an equation for each number that they must share.
    /// A loop or a defined name may stand for anything, and adds none.
    /// </summary>
    public static bool Matches(Template template, Formula formula, List<Condition> equations)
    {
        switch (template)
        {
            case NamedTemplate named:
                long[] numbers = formula.Arguments;
                if (named.Name != formula.Symbol || named.Arguments.Length != numbers.Length)
                    return false;
                equations.AddRange(named.Arguments.Zip(numbers, Solver.Equation));
                return named.Operand is null || Matches(named.Operand, formula.Operands[0], equations);
            case EntriesTemplate entries:
                if (entries.Size is not null)
                    equations.Add(Solver.Equation(entries.Size, formula.Rows));
                return entries.Name == formula.Symbol;
            case TransposedTemplate { Marks: 1 } transposed:
                if (formula is InversePermutation inverse)
                    return Matches(transposed.Operand, inverse.Original, equations);
                return formula is Transposed && Matches(transposed.Operand, formula.Operands[0], equations);
            case ListTemplate list when PartsOf(list) is { } parts:
                return list.Symbol == formula.Symbol && parts.Count == formula.Operands.Length
                    && parts.Zip(formula.Operands).All(pair => Matches(pair.First, pair.Second, equations));
            default:
                return true;
        }
    }

    /// <summary>The parts that are one operand each; null if a loop or a defined name may be several.</summary>
    public static List<Template>? PartsOf(ListTemplate list)
    {
        var parts = new List<Template>();
        foreach (var part in list.Parts)
        {
            List<Template>? own = part switch
            {
                ListTemplate inner when inner.Symbol == list.Symbol => PartsOf(inner),
                LoopTemplate or CallTemplate => null,
                _ => [part],
            };
            if (own is null)
                return null;
            parts.AddRange(own);
        }
        return parts;
    }
}
