namespace Twiddle.Formulas;

/// <summary>Reads whole numbers. From loosest to tightest the operators are + and -, * and /, a sign, and ^.</summary>
internal sealed class IntegerParser(TextCursor cursor, NameUses names)
{
    public IntegerExpression Sum()
    {
        var sum = Product();
        while (cursor.Next is '+' or '-')
            sum = Joined(sum, Product);
        return sum;
    }

    /// <summary>A list in parentheses.</summary>
    public IntegerExpression[] Arguments() => [.. cursor.Enclosed("(", () => cursor.TakeList(Sum), ")")];

    /// <summary>A power with its sign, as it may follow ^.</summary>
    public IntegerExpression Signed()
    {
        int start = cursor.Position;
        if (cursor.Take("-"))
            return new IntegerOperation('-', new IntegerLiteral(0, start), cursor.Nested(start, Signed), start);
        var atom = Atom();
        return cursor.Next == '^' ? Joined(atom, () => cursor.Nested(start, Signed)) : atom;
    }

    /// <summary>What starts with a name that has been taken: that name, or a function.</summary>
    public IntegerExpression Named(string name, int start)
    {
        if (cursor.Next == '(')
            return new IntegerFunction(name, Arguments(), start);
        var use = new IntegerName(name, start);
        if (!names.Loops.Contains(name))
            names.Free.Add(use);
        return use;
    }

    private IntegerExpression Product()
    {
        var product = Signed();
        while (cursor.Next is '*' or '/')
            product = Joined(product, Signed);
        return product;
    }

    private IntegerOperation Joined(IntegerExpression left, Func<IntegerExpression> right)
    {
        int operatorAt = cursor.Position;
        char symbol = cursor.Next;
        cursor.Expect(symbol.ToString());
        var operation = new IntegerOperation(symbol, left, right(), operatorAt);
        if (symbol == '/' && names.Loops.Count == 0)
            names.Quotients.Add(operation);
        return operation;
    }

    private IntegerExpression Atom()
    {
        int start = cursor.Position;
        if (char.IsAsciiDigit(cursor.Next))
            return new IntegerLiteral(cursor.TakeInteger(), start);
        if (cursor.Next == '(')
            return cursor.Enclosed("(", Sum, ")");
        string name = cursor.TakeName();
        return name == "" ? throw cursor.Expected("a whole number") : Named(name, start);
    }
}
