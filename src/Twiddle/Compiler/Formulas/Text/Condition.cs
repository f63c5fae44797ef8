namespace Twiddle.Formulas;

/// <summary>A comparison after "where". It is false if a side has no value.</summary>
internal sealed record Condition(IntegerExpression Left, string Relation, IntegerExpression Right)
{
    /// <summary>The longer spellings come first, so that none is taken for its start.</summary>
    public static IReadOnlyList<string> Relations { get; } = ["<=", ">=", "!=", "==", "≤", "≥", "≠", "=", "<", ">"];

    public bool IsEquation => Relation is "=" or "==";

    public bool Holds(Bindings values, Expansion expansion)
    {
        if (Left.TryEvaluate(values, expansion) is not long left
            || Right.TryEvaluate(values, expansion) is not long right)
            return false;
        return Relation switch
        {
            "<" => left < right,
            ">" => left > right,
            "<=" or "≤" => left <= right,
            ">=" or "≥" => left >= right,
            "!=" or "≠" => left != right,
            _ => left == right,
        };
    }
}
