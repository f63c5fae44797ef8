namespace Twiddle.Formulas;

/// <summary>
/// What a parser has seen of names: those of the loops that it is in, and those that need a value from outside.
/// </summary>
internal sealed class NameUses
{
    public List<string> Loops { get; } = [];

    /// <summary>Each use of a name that no loop gives a value.</summary>
    public List<IntegerName> Free { get; } = [];

    /// <summary>The divisions that stand outside all loops.</summary>
    public List<IntegerExpression> Quotients { get; } = [];

    /// <summary>The definitions that are called outside all loops, and so in every expansion.</summary>
    public List<DefinedForm> Called { get; } = [];

    /// <summary>The matrix variables of the rule that is being read.</summary>
    public List<MatrixVariable> Matrices { get; } = [];

    /// <summary>Whether this is the left side of a rule, where matrix variables get their sizes.</summary>
    public bool DeclaresMatrices { get; set; }

    /// <summary>Refuses the first use of a name that has no value.</summary>
    public void RequireValues(Func<string, bool> hasValue, string advice = "")
    {
        if (Free.Find(use => !hasValue(use.Name)) is { } unknown)
        {
            string cause = $"The name '{unknown.Name}' has no value. {advice}".TrimEnd();
            throw new FormulaFormatException(cause, unknown.Position, FaultKind.MissingValue);
        }
    }

    public void Clear()
    {
        Free.Clear();
        Quotients.Clear();
        Called.Clear();
        Matrices.Clear();
    }
}
