using System.Numerics;
using CsCheck;
using Twiddle.Formulas;

namespace Twiddle.Tests;

[Trait("Speed", "Quick")]
public sealed class FormulaTextTests
{
    private static readonly string[] Pieces =
    [
        "(", ")", "[", "]", ",", "'", "*", "/", "+", "-", ".", "e", "i", " ", "⊗", "⊕", "(x)", "(+)", "0", "1", "-1",
        "2147483647", "65536",
        "9223372036854775807", "1e400", "1e-400", "w(", "sqrt(", "\0", "\ud800", "٣",
        .. NamedForms.Usage.Keys.Select(name => name + "("),
    ];

    [Fact]
    public void RandomFormulasSurvivePrintAndParse() => RandomFormulas.UpTo(24, depth: 4).Check(1000, formula =>
    {
        var parsed = Formula.Parse(formula.ToString());
        Assert.Equal(formula, parsed);
        Assert.Equal(formula.GetHashCode(), parsed.GetHashCode());
        Assert.Equal(formula, Formula.Parse(formula.ToString().Replace("⊗", "(x)").Replace("⊕", "(+)")));
    });

    [Fact]
    public void TheTransposeSwapsRowsAndColumns() => RandomFormulas.UpTo(8).Check(200, formula =>
    {
        Complex[][] columns = Columns(formula), rows = Columns(formula.Transpose());
        for (int row = 0; row < formula.Rows; row++)
            Assert.All(Enumerable.Range(0, formula.Columns), column =>
                Assert.True((columns[column][row] - rows[row][column]).Magnitude < 1e-9));
    });

    [Fact]
    public void DamagedTextGivesAFormulaOrAPosition() => DamagedTexts().Check(5000, text =>
    {
        Formula? formula = null;
        if (Record.Exception(() => formula = Formula.Parse(text)) is { } failure)
            Assert.InRange(Assert.IsType<FormulaFormatException>(failure).Position, 0, text.Length);
        else
            Assert.Equal(formula, Formula.Parse(formula.ToString()));
    });

    [Theory]
    [InlineData("", 1, "Expected a formula")]
    [InlineData("F(4) * F(3)", 6, "takes 4 values")]
    [InlineData("F(4) ⊗ G(3)", 8, "Unknown name 'G'")]
    [InlineData("I(2) ⊗ L(8,3)", 8, "does not divide")]
    [InlineData("F(0)", 1, "at least 1")]
    [InlineData("F(4", 4, "')'")]
    [InlineData("perm(0,0)", 1, "repeated")]
    [InlineData("F(65536) ⊗ F(65536)", 10, "limit")]
    [InlineData("rowsums(I(2,2000000000) * I(2000000000,2))", 1, "limit")]
    [InlineData("diag(1/0)", 7, "divide")]
    public void AnErrorGivesItsColumn(string text, int column, string cause)
    {
        var failure = Assert.Throws<FormulaFormatException>(() => Formula.Parse(text));
        Assert.Contains(cause, failure.Message);
        Assert.Equal(column, failure.Position + 1);
    }

    [Theory]
    [InlineData("", "(", "F(2)", ")")]
    [InlineData("", "conj(", "F(2)", ")")]
    [InlineData("", "", "F(2)", "'")]
    [InlineData("diag", "(", "1", ")")]
    public void DeepNestingIsRefused(string start, string open, string middle, string close)
    {
        static string Often(string piece) => string.Concat(Enumerable.Repeat(piece, 100_000));
        string text = start + Often(open) + middle + Often(close);
        Assert.Contains("limit of 100", Assert.Throws<FormulaFormatException>(() => Formula.Parse(text)).Message);
    }

    private static Gen<string> DamagedTexts() => Gen.Select(RandomFormulas.UpTo(6, depth: 2), Gen.Int).Select(Damage);

    private static Complex[][] Columns(Formula formula) =>
    [
        .. from column in Enumerable.Range(0, formula.Columns)
           select formula.Evaluate(Vectors.Impulse(formula.Columns, column)),
    ];

    private static string Damage(Formula formula, int seed)
    {
        var random = new Random(seed);
        string text = formula.ToString();
        for (int edits = random.Next(1, 4); edits > 0; edits--)
        {
            int at = random.Next(text.Length + 1), removed = Math.Min(random.Next(3), text.Length - at);
            text = text.Remove(at, removed).Insert(at, random.Next(4) == 0 ? "" : Pieces[random.Next(Pieces.Length)]);
        }
        return text;
    }
}
