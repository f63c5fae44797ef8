namespace Twiddle.Rules.Written;

/// <summary>One way for a left side to have the shape of a formula.</summary>
/// <param name="Matrices">What its matrix variables stand for.</param>
/// <param name="Equations">One for each number that the two must share.</param>
internal sealed record Match(Bindings Matrices, List<Condition> Equations)
{
    public Match With(params IEnumerable<Condition> more) => this with { Equations = [.. Equations, .. more] };
}

/// <summary>Compares the shape of a rule's left side with a formula.</summary>
/// <param name="expansion">Counts the work.</param>
internal sealed class Pattern(Expansion expansion)
{
    /// <summary>The first part of a left side that may stand for anything, so that its shape says nothing.</summary>
    public static Template? FindOpaque(Template template) => template switch
    {
        NamedTemplate { Operand: { } operand } => FindOpaque(operand),
        TransposedTemplate { Marks: 1 } transposed => FindOpaque(transposed.Operand),
        ListTemplate list => list.Parts.Select(FindOpaque).FirstOrDefault(found => found is not null),
        NamedTemplate or EntriesTemplate or MatrixVariable => null,
        _ => template,
    };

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

    /// <summary>Each way in which the shapes allow the two to be equal, going on from a match of other parts.</summary>
    public IEnumerable<Match> Matches(Template template, Formula formula, Match sofar)
    {
        switch (template)
        {
            case MatrixVariable variable:
                return Bind(variable, formula, sofar);
            case NamedTemplate named:
                long[] numbers = formula.Arguments;
                if (named.Name != formula.Symbol || named.Arguments.Length != numbers.Length)
                    return [];
                var match = sofar.With(named.Arguments.Zip(numbers, Solver.Equation));
                return named.Operand is null ? [match] : Matches(named.Operand, formula.Operands[0], match);
            case EntriesTemplate entries when entries.Name != formula.Symbol:
                return [];
            case EntriesTemplate { Size: { } size }:
                return [sofar.With(Solver.Equation(size, formula.Rows))];
            case TransposedTemplate { Marks: 1 } transposed:
                if (formula is InversePermutation inverse)
                    return Matches(transposed.Operand, inverse.Original, sofar);
                return formula is Transposed ? Matches(transposed.Operand, formula.Operands[0], sofar) : [];
            case ListTemplate list when PartsOf(list) is { } parts:
                return list.Symbol == formula.Symbol ? MatchesInTurn(list, [.. parts], formula.Operands, sofar) : [];
            default:
                return [sofar];
        }
    }

    private static IEnumerable<Match> Bind(MatrixVariable variable, Formula formula, Match sofar)
    {
        if (sofar.Matrices.FindMatrix(variable.Name) is { } earlier)
            return earlier.Equals(formula) ? [sofar] : [];
        var sized = sofar.With(
            Solver.Equation(variable.Rows, formula.Rows), Solver.Equation(variable.Columns, formula.Columns));
        return formula.IsComplexLinear ? [sized with { Matrices = sofar.Matrices.With(variable.Name, formula) }] : [];
    }

    /// <summary>Each part takes one operand, but a matrix variable may take a run of them.</summary>
    private IEnumerable<Match> MatchesInTurn(ListTemplate list, Template[] parts, Formula[] operands, Match start)
    {
        List<(int Taken, Match Match)> ways = [(0, start)];
        foreach (var (i, part) in parts.Index())
        {
            int mostTaken = operands.Length - (parts.Length - 1 - i);
            var further = new List<(int, Match)>();
            foreach (var (taken, sofar) in ways)
            {
                int firstEnd = i == parts.Length - 1 ? operands.Length : taken + 1;
                int lastEnd = part is MatrixVariable ? mostTaken : Math.Min(taken + 1, mostTaken);
                for (int end = firstEnd; end <= lastEnd; end++)
                {
                    expansion.Spend(end - taken + sofar.Equations.Count, part.Position);
                    var run = TextCursor.At(part.Position, () => list.Join(operands[taken..end]));
                    further.AddRange(Matches(part, run, sofar).Select(match => (end, match)));
                }
            }
            ways = further;
        }
        return ways.Select(way => way.Match);
    }
}
