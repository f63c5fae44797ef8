using System.Numerics;
using Twiddle.Formulas;
using Twiddle.Rules;

namespace Twiddle.Tests;

public sealed class SelesnickBurrusTests
{
    [SkippableFact]
    public void ConvolutionsHaveTheCountsOfTableOne()
    {
        var table = Matrices.Table("selesnick-table1");
        Assert.Equal(64, table.Count);
        Assert.All(table, row =>
        {
            int n = (int)row.Number("n");
            var convolution = new NestedConvolution(n);
            var filter = convolution.SampleFilter.Select(tap => tap.Value).ToArray();
            var program = convolution.With(convolution.SampleFilter).ToFormula();
            var count = OperationCounter.OfExpanded(program);
            Assert.Equal((row.Number("muls"), row.Number("adds")), (count.Multiplications / 2.0, count.Additions / 2.0));

            var x = Vectors.Random(n, seed: 1);
            var direct = Enumerable.Range(0, n).Select(k => Enumerable.Range(0, n).Aggregate(Complex.Zero, (sum, m) => sum + x[m] * filter[(k - m + n) % n]));
            Vectors.AssertClose([.. direct], program.Evaluate(x), 1e-11);
        });
    }

    [SkippableFact]
    public void PrimeTransformsHaveTheCountsOfTableTwo()
    {
        var table = Matrices.Table("selesnick-table2");
        Assert.Equal(30, table.Count);
        Assert.All(table, row =>
        {
            var program = NamedAlgorithms.Derive("split-nesting", (int)row.Number("p"));
            Assert.Equal(new((long)row.Number("adds"), (long)row.Number("muls")), OperationCounter.OfExpanded(program));
            Matrices.AssertSame(new Dft(program.Rows), program, 1e-13);
        });
    }

    [SkippableFact]
    public void TheProgramFor31PointsHasThePrintedPermutationsAndConstants()
    {
        var factors = SplitNesting.Of(31).Operands;
        var permutations = Matrices.Table("selesnick-fft31-permutations");
        Assert.Equal(permutations.Select(row => (long)row.Number("ip") - 1), factors[^1].Arguments);
        Assert.Equal(permutations.Select(row => (long)row.Number("op") - 1), factors[0].Arguments);

        // The first entry carries X[0] past the multiplications.
        var constants = Assert.Single(factors.OfType<Diagonal>());
        var printed = Matrices.Table("selesnick-table3");
        Assert.Equal((80, 81), (printed.Count, constants.Rows));
        Assert.All(printed, (row, i) =>
        {
            Assert.InRange((constants.ValueAt(i + 1) - new Complex(row.Number("re"), row.Number("im"))).Magnitude, 0, 2e-13);
            Assert.InRange((constants.ValueAt(i + 1) - constants.EntryAt(i + 1).Value).Magnitude, 0, 1e-25);
        });
    }

    // Winograd 1978 counts complex operations, and multiplications by 1 and i apart.
    [Theory]
    [InlineData(4, 4, 0, 8)]
    [InlineData(8, 8, 2, 26)]
    [InlineData(16, 18, 10, 74)]
    [InlineData(15, 18, 17, 81)]
    [InlineData(240, 324, 316, 2508)]
    public void NestedTransformsHaveWinogradsCounts(int size, int constants, int multiplications, int additions)
    {
        var program = new Winograd().Rewrite(new Dft(size)).Single();
        Assert.Equal(constants, program.Operands.OfType<Diagonal>().Single().Rows);
        Assert.Equal(new(2 * additions, 2 * multiplications), OperationCounter.OfExpanded(program));
    }

    [Fact]
    public void BothWaysToOrderFactorsFindTheCheapest()
    {
        Formula[] factors = [.. new[] { (2, 16), (3, 9), (5, 5), (7, 7) }.Select(power => PrimePowerForm.Of(power.Item1, power.Item2).Before)];
        static IEnumerable<int[]> Orders(int[] rest) =>
            rest.Length == 0 ? [[]] : rest.SelectMany(first => Orders([.. rest.Except([first])]), (first, order) => (int[])[first, .. order]);
        long[] all = [.. Orders([0, 1, 2, 3]).Select(order => OperationCounter.OfExpanded(TensorOrder.InOrder(factors, order)).Additions)];
        Assert.True(all.Min() < all.Max());
        Assert.Equal(all.Min(), OperationCounter.OfExpanded(TensorOrder.ByDynamicProgramming(factors)).Additions);
        Assert.Equal(all.Min(), OperationCounter.OfExpanded(TensorOrder.ByRule(factors)).Additions);
    }
}
