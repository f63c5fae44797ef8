using System.Collections.Immutable;

namespace Twiddle.Rules.Written;

/// <summary>One way for a left side to have the shape of a formula.</summary>
/// <param name="Matrices">What its matrix variables stand for.</param>
/// <param name="Equations">One for each number that the two must share.</param>
internal sealed record Match(Bindings Matrices, ImmutableList<Condition> Equations)
{
    public Match With(params IEnumerable<Condition> more) => this with { Equations = Equations.AddRange(more) };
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
                return list.Symbol == formula.Symbol ? MatchesInTurn(list, parts, formula.Operands, sofar) : [];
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

    /// <summary>Depth first, so that the first way comes at once, and by a stack, as a list may be long.</summary>
    private IEnumerable<Match> MatchesInTurn(ListTemplate list, List<Template> parts, Formula[] operands, Match start)
    {
        // A part takes one operand, but a matrix variable may take a run of them.
        IEnumerable<(int Taken, Match Match)> WaysFor(int i, int taken, Match sofar)
        {
            int mostTaken = operands.Length - (parts.Count - 1 - i);
            int firstEnd = i == parts.Count - 1 ? operands.Length : taken + 1;
            int lastEnd = parts[i] is MatrixVariable ? mostTaken : Math.Min(taken + 1, mostTaken);
            for (int end = firstEnd; end <= lastEnd; end++)
            {
                expansion.Spend(end - taken, parts[i].Position);
                var run = TextCursor.At(parts[i].Position, () => list.Join(operands[taken..end]));
                foreach (var match in Matches(parts[i], run, sofar))
                    yield return (end, match);
            }
        }

        var open = new Stack<IEnumerator<(int Taken, Match Match)>>([WaysFor(0, 0, start).GetEnumerator()]);
        while (open.TryPeek(out var ways))
        {
            if (!ways.MoveNext())
                open.Pop().Dispose();
            else if (open.Count == parts.Count)
                yield return ways.Current.Match;
            else
                open.Push(WaysFor(open.Count, ways.Current.Taken, ways.Current.Match).GetEnumerator());
        }
    }
}
