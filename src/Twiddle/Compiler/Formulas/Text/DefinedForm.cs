namespace Twiddle.Formulas;

/// <summary>A name that a rules file defines. The first of its clauses that fits the arguments is used.</summary>
/// <param name="name">The name.</param>
/// <param name="takesArguments">Whether a list in parentheses follows the name.</param>
/// <param name="source">The rules file.</param>
internal sealed class DefinedForm(string name, bool takesArguments, SourceText source)
{
    public string Name => name;

    public bool TakesArguments => takesArguments;

    public SourceText Source => source;

    public List<Clause> Clauses { get; } = [];
}

/// <summary>One "define": its parameters are names, or numbers that the arguments must equal.</summary>
internal sealed record Clause(IntegerExpression[] Parameters, List<Condition> Conditions, Template Body)
{
    public bool FitsAll => Conditions.Count == 0 && Array.TrueForAll(Parameters, parameter => parameter is IntegerName);

    /// <summary>The values of the parameters; null if the clause is not for these arguments.</summary>
    public Bindings? Bind(long[] arguments, Expansion expansion)
    {
        var values = Bindings.None;
        for (int i = 0; i < arguments.Length; i++)
        {
            if (Parameters[i] is IntegerName parameter)
                values = values.With(parameter.Name, arguments[i]);
            else if (Parameters[i].Evaluate(values, expansion) != arguments[i])
                return null;
        }
        return Conditions.TrueForAll(condition => condition.Holds(values, expansion)) ? values : null;
    }
}

/// <summary>A use of a defined name. It is expanded at once, so no formula depends on the rules file.</summary>
/// <param name="form">The definition.</param>
/// <param name="arguments">What follows its name.</param>
/// <param name="source">The text of the use.</param>
/// <param name="position">The place of the use.</param>
internal sealed class CallTemplate(DefinedForm form, IntegerExpression[] arguments, SourceText source, int position)
    : Template(position)
{
    public void CheckArguments()
    {
        int wanted = form.Clauses[0].Parameters.Length;
        if (arguments.Length != wanted)
            throw new FormulaFormatException($"Wrong number of arguments: {form.Name} takes {wanted}.", Position);
    }

    public override Formula Build(Bindings values, Expansion expansion)
    {
        long[] numbers = IntegerExpression.EvaluateAll(arguments, values, expansion);
        if (++expansion.Calls > Expansion.DeepestCalls)
        {
            string cause = $"The recursion is past the limit of {Expansion.DeepestCalls} levels. Does it ever end?";
            throw new FormulaFormatException(cause, Position, FaultKind.PastLimit);
        }
        expansion.Repetitions++;
        try
        {
            foreach (var clause in form.Clauses)
            {
                if (clause.Bind(numbers, expansion) is { } parameters)
                    return expansion.Build(clause.Body, parameters);
            }
        }
        catch (FormulaFormatException fault) when (!ReferenceEquals(source, form.Source))
        {
            string cause = $"Cannot expand {Describe(numbers)}. {fault.In(form.Source).Message}";
            throw new FormulaFormatException(cause, Position, fault.Kind);
        }
        catch (FormulaFormatException fault) when (!fault.NamesDefinition)
        {
            string cause = $"In {Describe(numbers)}: {fault.Cause}";
            throw new FormulaFormatException(cause, fault.Position, fault.Kind) { NamesDefinition = true };
        }
        throw new FormulaFormatException($"No definition fits {Describe(numbers)}.", Position);
    }

    private string Describe(long[] numbers) => form.TakesArguments
        ? $"{form.Name}({string.Join(',', numbers.Select(number => FormattableString.Invariant($"{number}")))})"
        : form.Name;
}
