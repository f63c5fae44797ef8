namespace Twiddle.Formulas;

/// <summary>Reads formula text by recursive descent. From loosest to tightest the operators are *, ⊕, ⊗ and '.</summary>
internal sealed class FormulaParser
{
    public const int LongestText = 1 << 24;

    private readonly TextCursor cursor;
    private readonly ScalarParser scalars;

    private FormulaParser(string text)
    {
        cursor = new(text);
        scalars = new(cursor);
    }

    public static Formula Parse(string text)
    {
        if (text.Length > LongestText)
            throw new FormulaFormatException($"The text is past the limit of {LongestText} characters.", LongestText);
        var parser = new FormulaParser(text);
        var formula = parser.ReadProduct();
        return parser.cursor.IsAtEnd ? formula : throw parser.cursor.Expected("an operator (*, ⊗, ⊕ or ')");
    }

    private Formula ReadProduct()
    {
        int start = cursor.Position;
        List<Formula> factors = [ReadSum()];
        for (int sign = cursor.Position; cursor.Take("*"); sign = cursor.Position)
        {
            factors.Add(ReadSum());
            TextCursor.At(sign, () =>
            {
                Product.CheckSizes(factors[^2], factors[^1]);
                return true;
            });
        }
        return factors.Count == 1 ? factors[0] : TextCursor.At(start, () => new Product([.. factors]));
    }

    private Formula ReadSum() => ReadJoined("⊕", "(+)", ReadTensor, blocks => new DirectSum(blocks));

    private Formula ReadTensor() => ReadJoined("⊗", "(x)", ReadTransposed, factors => new TensorProduct(factors));

    private Formula ReadJoined(string symbol, string ascii, Func<Formula> operand, Func<Formula[], Formula> join)
    {
        List<Formula> operands = [operand()];
        int sign = cursor.Position;
        while (cursor.Take(symbol) || cursor.Take(ascii))
            operands.Add(operand());
        return operands.Count == 1 ? operands[0] : TextCursor.At(sign, () => join([.. operands]));
    }

    private Formula ReadTransposed()
    {
        var formula = cursor.Next == '(' ? cursor.Enclosed("(", ReadProduct, ")") : ReadNamed();
        for (int sign = cursor.Position; cursor.Take("'"); sign = cursor.Position)
            formula = TextCursor.At(sign, () => Transposed.Of(formula));
        return formula;
    }

    private Formula ReadNamed()
    {
        int start = cursor.Position;
        string name = cursor.TakeName();
        if (name == "")
            throw cursor.Expected("a formula, such as F(4)");
        if (!NamedForms.Usage.ContainsKey(name))
        {
            string names = string.Join(", ", NamedForms.Usage.Keys);
            throw new FormulaFormatException($"Unknown name '{name[..Math.Min(name.Length, 40)]}'. The names are {names}.", start);
        }
        return TextCursor.At(start, () => cursor.Enclosed("(", () => ReadArguments(name), ")"));
    }

    private Formula ReadArguments(string name)
    {
        switch (name)
        {
            case "diag":
                return new DiagonalLiteral([.. cursor.TakeList(scalars.Sum)]);
            case "matrix":
                return new MatrixLiteral([.. cursor.TakeList(() => cursor.Enclosed("[", () => cursor.TakeList(scalars.Sum), "]").ToArray())]);
            case "scale":
                int size = NamedForms.Size(cursor.TakeInteger());
                cursor.Expect(",");
                return new Scaling(size, scalars.Sum());
            case "conj" or "rowsums" or "kernel" or "split" or "pass" or "inverted" or "strips" or "parallel":
                var operand = ReadProduct();
                return NamedForms.Wrap(name, operand, cursor.Take(",") ? [.. cursor.TakeList(cursor.TakeInteger)] : []);
            default:
                return NamedForms.Make(name, [.. cursor.TakeList(cursor.TakeInteger)]);
        }
    }
}
