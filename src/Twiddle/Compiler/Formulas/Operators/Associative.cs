namespace Twiddle.Formulas;

/// <summary>Parentheses inside an associative operator mean nothing, so trees do not keep them.</summary>
internal static class Associative
{
    public static Formula[] Flatten<TOperator>(Formula[] operands)
        where TOperator : Formula
    {
        var flat = new List<Formula>();
        foreach (var operand in operands)
            flat.AddRange(operand is TOperator ? operand.Operands : [operand]);
        return [.. flat];
    }
}
