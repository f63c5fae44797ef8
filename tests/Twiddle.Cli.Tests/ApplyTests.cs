namespace Twiddle.Cli.Tests;

[Trait("Speed", "Quick")]
public sealed class ApplyTests : IDisposable
{
    private const string TableOne =
        "product(i = 1..3, I(2^(i-1)) (x) ((F(2) (x) I(2^(3-i))) * T(2^(4-i),2^(3-i))))"
        + " * product(i = 1..3, I(2^(3-i)) (x) L(2^i,2))";

    private readonly TemporaryFolder folder = new();

    private static string Samples => Repository.PathOf("samples/data/swarztrauber.csv");

    public void Dispose() => folder.Dispose();

    [Fact]
    public void ThePassesAreSwarztraubersTableOne()
    {
        double[][] printed = PaperTable.Read(
            "swarztrauber-table1",
            "input", "col2", "col3", "col4", "col5", "col6_re", "col6_im", "output_re", "output_im");
        double[][] computed = PaperTable.Columns(
            Tool.Run("apply", TableOne, Samples, "--passes").Checked(),
            "input_re", "pass1_re", "pass2_re", "pass3_re", "pass4_re", "pass5_re", "pass5_im", "pass6_re", "pass6_im");

        // The table is rounded to three decimals, and so is its input.
        Assert.Equal(
            printed.SelectMany(row => row), computed.SelectMany(row => row), (a, b) => Math.Abs(a - b) < 0.002);
    }

    [Fact]
    public void ALengthTakesAnAlgorithm()
    {
        var result = Tool.Run("apply", "8", Samples, "--algorithm", "stockham", "--passes", "--precision", "single");
        Assert.Contains("pass1 is F(2) ⊗ I(4)", result.Error);
        double[][] bins = PaperTable.Read("swarztrauber-table1", "recomputed_re", "recomputed_im");
        double[][] last = PaperTable.Columns(result.Checked(), "pass5_re", "pass5_im");
        Scipy.AssertClose([.. bins.SelectMany(row => row)], [.. last.SelectMany(row => row)], 2e-7);
    }

    [Theory]
    [InlineData("F(2)", "a,b\n1,5\n2,3\n", "a_re,a_im,b_re,b_im\n3,0,8,0\n-1,0,2,0\n")]
    [InlineData("J(4)", "a,b\n1,5\n2,3\n", "a,b\n3,2\n5,1\n")]
    [InlineData("I(3,2)", "4\n7\n", "value\n4\n7\n0\n")]
    public void AFormulaTakesEachChannelOrAllTheValues(string formula, string input, string output) =>
        Assert.Equal(output, Tool.Run("apply", formula, FileOf("x.csv", input), "--time", "none").Checked());

    [Fact]
    public void EachPassGetsItsOwnOperands()
    {
        string[] operands = ["--operand", FileOf("0.csv", "2\n3\n"), "--operand", FileOf("1.csv", "10\n")];
        string formula = "operand(1,1) * matrix([1,1]) * J(2) * operand(0,2)";
        string csv = Tool.Run(["apply", formula, FileOf("x.csv", "1\n5\n"), "--passes", .. operands]).Checked();
        Assert.Equal(
            [[15, 17, 170], [2, double.NaN, double.NaN]], PaperTable.Columns(csv, "pass1_re", "pass2_re", "pass3_re"));
    }

    [Theory]
    [InlineData("takes 4 values, but the file has 8. For one block after another, write I(2)", "F(4)")]
    [InlineData("needs 1 --operand", "operand(0,8)")]
    [InlineData("only once", "-", "--operand", "-")]
    [InlineData("cannot go with a formula", "F(8)", "--algorithm", "stockham")]
    [InlineData("up to 256 passes", "product(i = 1..300, J(8))", "--passes")]
    public void BadUsageIsRefused(string cause, string formula, params string[] options) =>
        Tool.Run(["apply", formula, Samples, .. options]).Refused(cause);

    private string FileOf(string name, string text)
    {
        File.WriteAllText(folder.PathOf(name), text);
        return folder.PathOf(name);
    }
}
