namespace Twiddle.Formulas;

/// <summary>
/// Reads formula text by recursive descent. From loosest to tightest the operators are *, ⊕, ⊗ and '.
/// </summary>
internal sealed class FormulaParser
{
    public const int LongestText = 1 << 24;

    private readonly SourceText source;
    private readonly IReadOnlyDictionary<string, DefinedForm>? definitions;
    private readonly ScalarParser scalars;

    public FormulaParser(SourceText source, IReadOnlyDictionary<string, DefinedForm>? definitions)
    {
        this.source = source;
        this.definitions = definitions;
        Cursor = new(source.Text);
        Integers = new(Cursor, Names);
        scalars = new(Cursor, Names);
    }

    public TextCursor Cursor { get; }

    public IntegerParser Integers { get; }

    public NameUses Names { get; } = new();

    /// <summary>The uses of defined names so far.</summary>
    public List<CallTemplate> Calls { get; } = [];

    public static Formula Parse(string text, Bindings values, IReadOnlyDictionary<string, DefinedForm>? definitions)
    {
        var source = new SourceText(text);
        try
        {
            if (text.Length > LongestText)
            {
                throw new FormulaFormatException(
                    $"The text is past the limit of {LongestText} characters.", LongestText);
            }
            var parser = new FormulaParser(source, definitions);
            var template = parser.ReadProduct();
            if (!parser.Cursor.IsAtEnd)
                throw parser.Cursor.Expected("an operator (*, ⊗, ⊕ or ')");
            parser.Names.RequireValues(name => values.Find(name) is not null);
            parser.Calls.ForEach(call => call.CheckArguments());
            return new Expansion().Build(template, values);
        }
        catch (FormulaFormatException fault)
        {
            throw fault.In(source);
        }
    }

    public Template ReadProduct() => ReadJoined("*", "*", ReadSum);

    private Template ReadSum() => ReadJoined("⊕", "(+)", ReadTensor);

    private Template ReadTensor() => ReadJoined("⊗", "(x)", ReadTransposed);

    private Template ReadJoined(string symbol, string ascii, Func<Template> operand)
    {
        List<int> operatorPositions = [Cursor.Position];
        List<Template> parts = [operand()];
        int operatorAt = Cursor.Position;
        while (Cursor.Take(symbol) || Cursor.Take(ascii))
        {
            operatorPositions.Add(operatorAt);
            parts.Add(operand());
            operatorAt = Cursor.Position;
        }
        return parts.Count == 1 ? parts[0] : new ListTemplate(symbol, parts, operatorPositions);
    }

    private Template ReadTransposed()
    {
        var operand = Cursor.Next == '(' ? Cursor.Enclosed("(", ReadProduct, ")") : ReadNamed();
        var marks = new List<int>();
        for (int mark = Cursor.Position; Cursor.Take("'"); mark = Cursor.Position)
            marks.Add(mark);
        return marks.Count == 0 ? operand : new TransposedTemplate(operand, marks);
    }

    private Template ReadNamed()
    {
        int start = Cursor.Position;
        string name = Cursor.TakeName();
        if (name == "")
            throw Cursor.Expected("a formula, such as F(4)");
        if (Cursor.Next == '[')
            return ReadMatrixVariable(name, start);
        if (Names.Matrices.Find(matrix => matrix.Name == name) is { } variable)
            return variable;
        bool isDefinedHere = definitions?.ContainsKey(name) == true && !NamedForms.IsReserved(name);
        if (NamedForms.Usage.ContainsKey(name) && !isDefinedHere)
            return Cursor.Enclosed("(", () => ReadArguments(name, start), ")");
        if (LoopTemplate.SymbolOf(name) is { } symbol)
            return Cursor.Enclosed("(", () => ReadLoop(symbol, start), ")");
        if (definitions?.GetValueOrDefault(name) is { } form)
            return ReadCall(form, start);
        string[] known = [.. NamedForms.Usage.Keys, "product", "directsum", "tensor", .. definitions?.Keys ?? []];
        string advice = Names.DeclaresMatrices && Cursor.Next != '('
            ? $"For any matrix, write {name}[m,n] with its size."
            : $"The names are {string.Join(", ", known)}.";
        throw new FormulaFormatException($"Unknown name '{name}'. {advice}", start);
    }

    private MatrixVariable ReadMatrixVariable(string name, int start)
    {
        if (NamedForms.IsReserved(name) || definitions?.ContainsKey(name) == true)
            throw new FormulaFormatException($"'{name}' names a formula, so it cannot stand for any matrix.", start);
        if (!Names.DeclaresMatrices || Names.Matrices.Exists(matrix => matrix.Name == name))
        {
            throw new FormulaFormatException(
                $"A matrix gets its size once, on the left side of a rule. After that, write {name} alone.", start);
        }
        var sizes = Cursor.Enclosed("[", () => Cursor.TakeList(Integers.Sum), "]");
        if (sizes.Count > 2)
            throw new FormulaFormatException($"Write {name}[rows,columns], or {name}[n] for a square.", start);
        Names.Matrices.Add(new(name, sizes[0], sizes[^1], start));
        return Names.Matrices[^1];
    }

    private Template ReadArguments(string name, int start)
    {
        switch (name)
        {
            case "diag" when Cursor.IsAtAssignment():
                var (range, entry) = ReadRepeated(scalars.Sum, start);
                return new EntriesTemplate(name, null, [[entry]], start) { Range = range };
            case "diag":
                return new EntriesTemplate(name, null, [ReadEntries()], start);
            case "matrix":
                return new EntriesTemplate(
                    name, null, Cursor.TakeList(() => Cursor.Enclosed("[", ReadEntries, "]")), start);
            case "scale":
                var size = Integers.Sum();
                Cursor.Expect(",");
                return new EntriesTemplate(name, size, [[scalars.Sum()]], start);
            case "conj" or "rowsums" or "kernel" or "split" or "pass" or "inverted":
            case "strips" or "slices" or "parallel" or "conv" or "raderconv" or "response" or "taps":
                var operand = ReadProduct();
                return new NamedTemplate(
                    name, operand, Cursor.Take(",") ? [.. Cursor.TakeList(Integers.Sum)] : [], start);
            default:
                return new NamedTemplate(name, null, [.. Cursor.TakeList(Integers.Sum)], start);
        }
    }

    private List<EntryTemplate> ReadEntries() => Cursor.TakeList(scalars.Sum);

    private LoopTemplate ReadLoop(string symbol, int start)
    {
        var (range, body) = ReadRepeated(ReadProduct, start);
        return new(symbol, range, body, start);
    }

    private (LoopRange Range, TBody Body) ReadRepeated<TBody>(Func<TBody> readBody, int start)
    {
        string name = Cursor.TakeName();
        if (name == "")
            throw Cursor.Expected("a name and its range, such as i = 1..4");
        Cursor.Expect("=");
        var first = Integers.Sum();
        Cursor.Expect("..");
        var last = Integers.Sum();
        Cursor.Expect(",");
        Names.Loops.Add(name);
        var body = readBody();
        Names.Loops.RemoveAt(Names.Loops.Count - 1);
        return (new(name, first, last, start), body);
    }

    private CallTemplate ReadCall(DefinedForm form, int start)
    {
        var call = new CallTemplate(form, form.TakesArguments ? Integers.Arguments() : [], source, start);
        Calls.Add(call);
        if (Names.Loops.Count == 0)
            Names.Called.Add(form);
        return call;
    }
}
