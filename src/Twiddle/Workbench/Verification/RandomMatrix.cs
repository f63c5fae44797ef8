namespace Twiddle.Verification;

/// <summary>
/// What a rule's matrix variable stands for while the rule is checked: random complex whole numbers, which no identity
/// ties together. They are seeded by its number and its size, so a file always gets the same verdict.
/// </summary>
internal sealed class RandomMatrix(string name, int number, int rows, int columns) : Formula(rows, columns)
{
    public const int MostEntries = 1 << 16;

    /// <summary>Entries are drawn from this many numbers.</summary>
    private const int Choices = 1 << 10;

    private static readonly Scalar[] Numbers = DrawNumbers();

    internal override string Symbol => name;

    internal override long[] Arguments => [Rows, Columns];

    internal override Formula Definition => field ??= Draw();

    private static Scalar[] DrawNumbers()
    {
        var random = new Random(1);
        Scalar Part() => random.Next(1, Choices);
        return [.. Enumerable.Range(0, Choices).Select(_ => Part() + Part() * Scalar.ImaginaryOne)];
    }

    private MatrixLiteral Draw()
    {
        var random = new Random((number * MostEntries + Rows) * Choices + Columns);
        return MatrixLiteral.Of(Rows, Columns, (_, _) => Numbers[random.Next(Choices)]);
    }
}
