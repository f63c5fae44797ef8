namespace Twiddle.Rules.Written;

/// <summary>Reads the statements of a rules file. It does not check that the rules are true.</summary>
internal sealed class RulesParser
{
    public const int LongestText = 1 << 20;

    private const int MostRules = 256;

    /// <summary>The most names in one rule, and parameters of one definition.</summary>
    private const int MostNames = 12;

    /// <summary>The most conditions after one "where".</summary>
    private const int MostConditions = 32;

    private static readonly string[] Keywords = ["define", "rule", "where", "and"];

    private readonly SourceText source;
    private readonly FormulaParser formulas;
    private readonly TextCursor cursor;
    private readonly NameUses names;
    private readonly List<(DefinedForm Form, int Position, DefinedForm[] Called)> clauses = [];

    /// <exception cref="FormulaFormatException">The text is not a rules file.</exception>
    public RulesParser(SourceText source)
    {
        if (source.Text.Length > LongestText)
            throw new FormulaFormatException($"The text is past the limit of {LongestText} characters.", LongestText);
        this.source = source;
        formulas = new(source, Definitions);
        cursor = formulas.Cursor;
        names = formulas.Names;
        DeclareDefinitions();
        while (!cursor.IsAtEnd)
            ReadStatement();
        formulas.Calls.ForEach(call => call.CheckArguments());
        RefuseEndlessDefinitions();
    }

    public Dictionary<string, DefinedForm> Definitions { get; } = [];

    public List<RuleStatement> Rules { get; } = [];

    private static bool IsRuleNameLetter(char letter) => TextCursor.IsNameLetter(letter) || letter == '-';

    /// <summary>Finds the defined names beforehand, so that one can be used above its definition.</summary>
    private void DeclareDefinitions()
    {
        var scanner = new TextCursor(source.Text);
        while (!scanner.IsAtEnd)
        {
            string word = scanner.TakeName();
            if (word == "")
                scanner.Take(scanner.Next.ToString());
            else if (word == "rule")
                scanner.TakeName(IsRuleNameLetter);
            else if (word == "define" && scanner.TakeName() is var name && !Keywords.Contains(name))
                Definitions.TryAdd(name, new(name, takesArguments: scanner.Next == '(', source));
        }
    }

    private void ReadStatement()
    {
        names.Clear();
        if (cursor.TakeWord("define"))
            ReadDefinition();
        else if (cursor.TakeWord("rule"))
            ReadRule();
        else
            throw cursor.Expected(
                clauses.Count + Rules.Count == 0 ? "'define' or 'rule'" : "an operator, 'define' or 'rule'");
    }

    private void ReadDefinition()
    {
        int start = cursor.Position;
        string name = cursor.TakeName();
        if (name == "")
            throw cursor.Expected("the name to define");
        if (NamedForms.IsReserved(name) || !Definitions.TryGetValue(name, out var form))
            throw new FormulaFormatException($"The name '{name}' is built in. Choose another.", start);
        var first = form.Clauses.FirstOrDefault();
        if (first is not null && form.Clauses[^1].FitsAll)
        {
            throw new FormulaFormatException(
                $"'{name}' is already defined for all arguments. Put special cases first.", start);
        }

        var parameters = form.TakesArguments ? formulas.Integers.Arguments() : [];
        if (first is not null && first.Parameters.Length != parameters.Length)
        {
            throw new FormulaFormatException(
                $"'{name}' has {first.Parameters.Length} parameters where it is first defined.", start);
        }
        var own = NamesOf(parameters);
        cursor.Expect("=");
        var body = formulas.ReadProduct();
        form.Clauses.Add(new(parameters, ReadConditions(), body));
        names.RequireValues(own.Contains, $"It is not a parameter of {name}.");
        clauses.Add((form, start, [.. names.Called]));
    }

    private static HashSet<string> NamesOf(IntegerExpression[] parameters)
    {
        if (parameters.Length > MostNames)
        {
            throw new FormulaFormatException(
                $"A definition has at most {MostNames} parameters.", parameters[MostNames].Position);
        }
        var own = new HashSet<string>();
        foreach (var parameter in parameters)
        {
            bool isValid = parameter is IntegerName name ? own.Add(name.Name) : parameter is IntegerLiteral;
            if (!isValid)
                throw new FormulaFormatException("A parameter must be a new name, or a number.", parameter.Position);
        }
        return own;
    }

    private void ReadRule()
    {
        int start = cursor.Position;
        string name = cursor.TakeName(IsRuleNameLetter);
        if (name == "")
            throw cursor.Expected("the rule's name");
        if (NamedAlgorithms.Names.Contains(name))
            throw new FormulaFormatException($"The algorithm '{name}' is built in. Choose another name.", start);
        if (Rules.Exists(rule => rule.Name == name))
            throw new FormulaFormatException($"There is already a rule '{name}'.", start);
        if (Rules.Count == MostRules)
            throw new FormulaFormatException($"The file is past the limit of {MostRules} rules.", start);

        cursor.Expect(":");
        var left = ReadLeftSide();
        string[] leftNames = NamesSince(0);
        cursor.Expect("=");
        var right = formulas.ReadProduct();
        int usesInSides = names.Free.Count;
        var conditions = ReadConditions();
        string[] all = [.. leftNames.Union(NamesSince(usesInSides))];
        if (all.Length > MostNames || names.Matrices.Count > MostNames)
            throw new FormulaFormatException($"A rule has at most {MostNames} names, and as many matrices.", start);
        names.RequireValues(all.Contains, "It stands neither on the left side nor after 'where'.");
        Rules.Add(new(name, start, source, left, right, conditions, [.. names.Quotients], leftNames, all)
        {
            Matrices = [.. names.Matrices],
        });
    }

    private Template ReadLeftSide()
    {
        names.DeclaresMatrices = true;
        var left = formulas.ReadProduct();
        names.DeclaresMatrices = false;
        if (names.Matrices.Count > 0 && Pattern.FindOpaque(left) is { } opaque)
        {
            throw new FormulaFormatException(
                "A left side with matrix variables can have no loop, defined name or double transpose.",
                opaque.Position);
        }
        return left;
    }

    private string[] NamesSince(int use) => [.. names.Free.Skip(use).Select(name => name.Name).Distinct()];

    private List<Condition> ReadConditions()
    {
        var conditions = new List<Condition>();
        for (bool isMore = cursor.TakeWord("where"); isMore; isMore = cursor.Take(",") || cursor.TakeWord("and"))
        {
            var left = formulas.Integers.Sum();
            int before = conditions.Count;

            // 1 < r < n is two conditions.
            while (Condition.Relations.FirstOrDefault(cursor.Take) is { } relation)
            {
                conditions.Add(new(left, relation, formulas.Integers.Sum()));
                left = conditions[^1].Right;
            }
            if (conditions.Count == before && left is not IntegerFunction { IsTest: true })
                throw cursor.Expected("a comparison (=, !=, <, <=, > or >=)");
            if (conditions.Count == before)
                conditions.Add(new(left, "=", new IntegerLiteral(1, left.Position)));
            if (conditions.Count > MostConditions)
                throw new FormulaFormatException($"There can be at most {MostConditions} conditions.", left.Position);
        }
        return conditions;
    }

    /// <summary>A definition can end if one of its clauses calls only definitions that can.</summary>
    private void RefuseEndlessDefinitions()
    {
        var canEnd = new HashSet<DefinedForm>();
        for (int depth = 0; depth < Expansion.DeepestCalls; depth++)
        {
            foreach (var clause in clauses.Where(clause => Array.TrueForAll(clause.Called, canEnd.Contains)))
                canEnd.Add(clause.Form);
        }
        foreach (var (form, position, _) in clauses.Where(clause => !canEnd.Contains(clause.Form)))
        {
            string cause =
                $"The recursion in '{form.Name}' never ends, or is past the limit of {Expansion.DeepestCalls} levels.";
            throw new FormulaFormatException(cause, position, FaultKind.PastLimit);
        }
    }
}
