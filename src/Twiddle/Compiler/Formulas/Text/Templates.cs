namespace Twiddle.Formulas;

/// <summary>A formula as it is written, which is a formula once its names have values.</summary>
/// <param name="position">The place in the text that is blamed for a fault.</param>
internal abstract class Template(int position)
{
    public int Position => position;

    /// <summary>Only <see cref="Expansion.Build"/> calls this.</summary>
    public abstract Formula Build(Bindings values, Expansion expansion);
}

/// <summary>One of the <see cref="NamedForms"/> that take whole numbers, perhaps after a formula.</summary>
internal sealed class NamedTemplate(string name, Template? operand, IntegerExpression[] arguments, int position)
    : Template(position)
{
    public string Name => name;

    public Template? Operand => operand;

    public IntegerExpression[] Arguments => arguments;

    public override Formula Build(Bindings values, Expansion expansion)
    {
        var inside = operand is null ? null : expansion.Build(operand, values);
        long[] numbers = IntegerExpression.EvaluateAll(arguments, values, expansion);
        var formula = TextCursor.At(
            Position, () => inside is null ? NamedForms.Make(name, numbers) : NamedForms.Wrap(name, inside, numbers));

        // These have tested their prime by trial division.
        if (formula is RaderPermutation or RaderSpectrum or RaderProduct)
            expansion.Spend((long)Math.Sqrt(formula.Rows) / EntryArithmetic.DivisionsPerStep, Position);
        return formula;
    }
}

/// <summary>diag, matrix or scale, whose entries are written out.</summary>
internal sealed class EntriesTemplate(
    string name, IntegerExpression? size, List<List<EntryTemplate>> rows, int position)
    : Template(position)
{
    public string Name => name;

    public IntegerExpression? Size => size;

    /// <summary>In diag(k = a..b, entry), the range over which its one entry is repeated.</summary>
    public LoopRange? Range { get; init; }

    public override Formula Build(Bindings values, Expansion expansion)
    {
        long count = size?.Evaluate(values, expansion) ?? 0;
        Scalar[][] entries = [.. rows.Select(row => Evaluate(row, values, expansion))];
        return TextCursor.At<Formula>(Position, () => name switch
        {
            "diag" => new DiagonalLiteral(entries[0]),
            "matrix" => new MatrixLiteral(entries),
            _ => new Scaling(NamedForms.Size(count), entries[0][0]),
        });
    }

    private Scalar[] Evaluate(List<EntryTemplate> row, Bindings values, Expansion expansion)
    {
        var entries = new List<Scalar>();
        void AddRow(Bindings turn) => entries.AddRange(row.Select(entry => entry(turn, expansion)));
        if (Range is null)
            AddRow(values);
        else
            Range.ForEach(values, expansion, AddRow);
        return [.. entries];
    }
}

/// <summary>A rule's variable for any matrix: A[m,n] or A[n] where it is given its size, and A after that.</summary>
internal sealed class MatrixVariable(string name, IntegerExpression rows, IntegerExpression columns, int position)
    : Template(position)
{
    public string Name => name;

    public IntegerExpression Rows => rows;

    public IntegerExpression Columns => columns;

    public override Formula Build(Bindings values, Expansion expansion) => values.FindMatrix(name)!;
}

/// <summary>A formula with one or more transposition marks after it.</summary>
internal sealed class TransposedTemplate(Template operand, List<int> marks) : Template(operand.Position)
{
    public Template Operand => operand;

    public int Marks => marks.Count;

    public override Formula Build(Bindings values, Expansion expansion)
    {
        var formula = expansion.Build(operand, values);
        expansion.Spend(marks.Count, Position);
        foreach (int mark in marks)
            formula = TextCursor.At(mark, () => Transposed.Of(formula));
        return formula;
    }
}
