namespace Twiddle.Formulas;

/// <summary>Some formulas with one of the operators *, ⊕ and ⊗ between them.</summary>
internal abstract class JoinedTemplate(string symbol, int position) : Template(position)
{
    public string Symbol => symbol;

    public sealed override Formula Build(Bindings values, Expansion expansion)
    {
        var operands = new List<Formula>();
        AddOperands(operands, Position, values, expansion);
        if (operands.Count == 0 && symbol != "⊗")
            throw new FormulaFormatException("The range is empty, so this has no size.", Position);
        var joined = TextCursor.At(Position, () => operands.Count switch
        {
            0 => I(1),
            1 => operands[0],
            _ when symbol == "*" => new Product([.. operands]),
            _ when symbol == "⊕" => new DirectSum([.. operands]),
            _ => new TensorProduct([.. operands]),
        });
        expansion.Spend(joined.Operands.Length, Position);
        return joined;
    }

    /// <summary>
    /// Adds what it joins to a list. A first factor that does not fit is blamed on the operator before it.
    /// </summary>
    private protected abstract void AddOperands(
        List<Formula> operands, int operatorAt, Bindings values, Expansion expansion);

    private protected void Add(
        Template part, List<Formula> operands, int operatorAt, Bindings values, Expansion expansion)
    {
        // Among other operands, a loop over an empty range is simply left out.
        if (this is ListTemplate && part is LoopTemplate loop && loop.Symbol == symbol)
        {
            ((JoinedTemplate)loop).AddOperands(operands, operatorAt, values, expansion);
            return;
        }
        operands.Add(expansion.Build(part, values));
        if (symbol == "*" && operands is [.., var left, var right] && left.Columns != right.Rows)
            throw new FormulaFormatException(Product.Misfit(left, right), operatorAt);
    }
}

/// <summary>A * B * …, with the position of the operator before each part.</summary>
internal sealed class ListTemplate(string symbol, List<Template> parts, List<int> operatorPositions)
    : JoinedTemplate(symbol, operatorPositions[1])
{
    public List<Template> Parts => parts;

    private protected override void AddOperands(
        List<Formula> operands, int operatorAt, Bindings values, Expansion expansion)
    {
        for (int i = 0; i < parts.Count; i++)
            Add(parts[i], operands, operatorPositions[i], values, expansion);
    }
}

/// <summary>product(i = a..b, A), and likewise directsum and tensor. The first value's formula is leftmost.</summary>
internal sealed class LoopTemplate(
    string symbol, string name, IntegerExpression first, IntegerExpression last, Template body, int position)
    : JoinedTemplate(symbol, position)
{
    /// <summary>The operator that a loop of some name repeats; null for any other name.</summary>
    public static string? SymbolOf(string name) => name switch
    {
        "product" => "*",
        "directsum" => "⊕",
        "tensor" => "⊗",
        _ => null,
    };

    private protected override void AddOperands(
        List<Formula> operands, int operatorAt, Bindings values, Expansion expansion)
    {
        long start = first.Evaluate(values, expansion);
        long end = last.Evaluate(values, expansion);
        var count = (Int128)end - start + 1;
        if (count < 0)
        {
            string cause = FormattableString.Invariant($"A range counts upwards, but this one is {start}..{end}.");
            throw new FormulaFormatException(
                $"{cause} To count down, write an expression such as k + 1 - {name}.", Position);
        }

        expansion.Repetitions++;
        expansion.Spend((long)Int128.Min(count, Expansion.MostSteps + 1), Position);
        for (long i = 0; i < count; i++)
            Add(body, operands, i == 0 ? operatorAt : Position, values.With(name, start + i), expansion);
        expansion.Repetitions--;
    }
}
