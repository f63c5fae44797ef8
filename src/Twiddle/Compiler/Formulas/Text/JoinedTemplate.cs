namespace Twiddle.Formulas;

/// <summary>Some formulas with one of the operators *, ⊕ and ⊗ between them.</summary>
internal abstract class JoinedTemplate(string symbol, int position) : Template(position)
{
    public string Symbol => symbol;

    /// <summary>Some operands with this operator between them, just as they are.</summary>
    public Formula Join(Formula[] operands) => operands.Length switch
    {
        0 => I(1),
        1 => operands[0],
        _ when symbol == "*" => new Product(operands),
        _ when symbol == "⊕" => new DirectSum(operands),
        _ => new TensorProduct(operands),
    };

    public sealed override Formula Build(Bindings values, Expansion expansion)
    {
        var operands = new List<Formula>();
        AddOperands(operands, Position, values, expansion);
        if (operands.Count == 0 && symbol != "⊗")
            throw new FormulaFormatException("The range is empty, so this has no size.", Position);
        var joined = TextCursor.At(Position, () => Join([.. operands]));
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
internal sealed class LoopTemplate(string symbol, LoopRange range, Template body, int position)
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
        range.ForEach(values, expansion, turn =>
        {
            Add(body, operands, operatorAt, turn, expansion);
            operatorAt = Position;
        });
    }
}
