using System.Numerics;
using Twiddle.Formulas;
using Twiddle.Lowering;
using Twiddle.Machines;
using Twiddle.Rules;
using static Twiddle.Formulas.Notation;

namespace Twiddle.Tests;

public sealed class SwarztrauberTests
{
    [Fact]
    public void CooleyTukeyGivesTableOneStageByStage()
    {
        var table = Matrices.Table("swarztrauber-table1");
        Complex[] data = [.. table.Select(row => (Complex)row.Number("input"))];
        var algorithm = NamedAlgorithms.Derive("cooley-tukey", 8);
        var splitTwice = algorithm.Rewrite("digit-reversal").First().Rewrite("digit-reversal").First();
        var factors = new Stack<Formula>(splitTwice.Operands);

        // The order phase splits twice; its third split, into single points, moves nothing. Then each pass twiddles and
        // combines.
        (string, int)[] columns =
            [("col2", 1), ("col3", 1), ("col4", 0), ("col5", 1), ("col6", 2), ("output", 2)];
        foreach (var (column, count) in columns)
        {
            for (int i = 0; i < count; i++)
                data = factors.Pop().Evaluate(data);
            Assert.All(table, (row, k) =>
            {
                Assert.Equal(row.Number(row.ContainsKey(column) ? column : column + "_re"), data[k].Real, 0.002);
                Assert.Equal(row.ContainsKey(column) ? 0 : row.Number(column + "_im"), data[k].Imaginary, 0.002);
            });
        }
        Assert.Empty(factors);
    }

    [Theory]
    [InlineData(2, 2, 2, 2, 2, 2, 2, 2, 2)]
    [InlineData(4, 3, 2, 5, 3, 4)]
    [InlineData(2, 2, 2, 2, 3, 3, 5, 5)]
    [InlineData(37, 2, 37)]
    public void CooleyTukeyCanRunWithNoMemoryButItsData(params int[] radices) =>
        AssertRunsInPlace(new CooleyTukey().Of(radices).Rewrite("in-place-reversal").First());

    [Fact]
    public void SoCanGentlemanSande() =>
        AssertRunsInPlace(new GentlemanSande().Of(2, 2, 3, 5, 5).Rewrite("in-place-reversal").First());

    [Fact]
    public void LoopsAreInvertedOnlyWhereTheInnerOneGetsLonger()
    {
        var inverted = NamedAlgorithms.Derive("cooley-tukey", 128).Rewrite("loop-inversion")
            .Select(result => result.Operands.OfType<InvertedTag>().Single().Operand.ToString());
        Assert.Equal(["I(16) ⊗ F(2) ⊗ I(4)", "I(32) ⊗ F(2) ⊗ I(2)"], inverted);
    }

    internal static void AssertRunsInPlace(Formula formula)
    {
        Assert.All(formula.ListStages(), stage => Assert.True(stage.IsInPlace, stage.ToString()));
        var memory = Lowerer.Lower(formula, Target.Of<double>(), DataLayout.Complex, DataLayout.Complex).Memory;
        Assert.Equal((true, 0, 0), (memory.CanOverwriteInput, memory.Scratch, memory.Local));

        var data = Vectors.Random(formula.Rows, seed: 1);
        var expected = F(formula.Rows).Evaluate(data);
        formula.Compile<double>().Apply(data, data);
        Vectors.AssertClose(expected, data, 1e-14);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(7)]
    public void TheTriangularFactorsCanOverwriteTheirInput(int n)
    {
        var factors = InPlaceProduct.Of(n).Operands.Cast<MatrixLiteral>().ToArray();
        var data = Vectors.Random(n, seed: 1);
        var expected = F(n).Evaluate(data);
        void Overwrite(MatrixLiteral matrix, int row) =>
            data[row] = data.Select((value, j) => matrix[row, j].Value * value).Aggregate(Complex.Add);
        for (int row = 0; row < n; row++)
            Overwrite(factors[1], row);
        for (int row = n - 1; row >= 0; row--)
            Overwrite(factors[0], row);
        Vectors.AssertClose(expected, data, 1e-14);
    }
}
