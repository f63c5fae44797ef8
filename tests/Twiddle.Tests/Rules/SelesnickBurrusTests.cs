using System.Numerics;
using Twiddle.Backends.Interpreted;
using Twiddle.Code;
using Twiddle.Formulas;
using Twiddle.Lowering;
using Twiddle.Machines;
using Twiddle.Planning;
using Twiddle.Rules;
using Twiddle.Runtime;

namespace Twiddle.Tests;

public sealed class SelesnickBurrusTests
{
    [Fact]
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
            var printed = (row.Number("muls"), row.Number("adds"));
            Assert.Equal(printed, (count.Multiplications / 2.0, count.Additions / 2.0));

            Complex[] x = [.. Vectors.Random(n, seed: 1).Select(value => (Complex)value.Real)];
            Complex Sum(int k) =>
                Enumerable.Range(0, n).Aggregate(Complex.Zero, (sum, m) => sum + x[m] * filter[(k - m + n) % n]);
            var direct = Enumerable.Range(0, n).Select(Sum);
            double[] result = RunWithin(row, program, DataLayout.Real, [.. x.Select(value => value.Real)]);
            Vectors.AssertClose([.. direct], [.. result.Select(value => (Complex)value)], 1e-11);
        });
    }

    [Fact]
    public void PrimeTransformsHaveTheCountsOfTableTwo()
    {
        var table = Matrices.Table("selesnick-table2");
        Assert.Equal(30, table.Count);
        Assert.All(table, row =>
        {
            var program = NamedAlgorithms.Derive("split-nesting", (int)row.Number("p"));
            Assert.Equal(new((long)row.Number("adds"), (long)row.Number("muls")), OperationCounter.OfExpanded(program));

            var x = Vectors.Random(program.Rows, seed: 1);
            double[] scalars = [.. x.SelectMany(value => new[] { value.Real, value.Imaginary })];
            double[] result = RunWithin(row, program, DataLayout.Complex, scalars);
            Complex[] bins = [.. result.Chunk(2).Select(pair => new Complex(pair[0], pair[1]))];
            Vectors.AssertClose(new Dft(x.Length).Evaluate(x), bins, 1e-13);
        });
    }

    [Fact]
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
            var printed = new Complex(row.Number("re"), row.Number("im"));
            Assert.InRange((constants.ValueAt(i + 1) - printed).Magnitude, 0, 2e-13);
            Assert.InRange((constants.ValueAt(i + 1) - constants.EntryAt(i + 1).Value).Magnitude, 0, 1e-25);
        });
    }

    [Theory]
    [InlineData(6)]
    [InlineData(1008)]
    [InlineData(2 * 13 * 23)]
    public void ThePrimeFactorAlgorithmRunsInPlaceAndInOrder(int size) =>
        SwarztrauberTests.AssertRunsInPlace(NamedAlgorithms.Derive("in-place-prime-factor", size));

    [Theory]
    [InlineData(17, 48, Effort.Measure, true)]
    [InlineData(17, 1, Effort.Measure, false)]
    [InlineData(17, 48, Effort.Estimate, false)]
    [InlineData(31, 48, Effort.Exhaustive, false)]
    public void ATimedSearchWeighsTheAccurateProgramsOnManyTransforms(
        int prime, int columns, Effort effort, bool isWeighed)
    {
        var planner = Planners.For(new([prime, columns], new() { Effort = effort }, Target.Of<double>()));
        var proposals = planner.Proposals(new Dft(prime), new(1, columns));
        Assert.Equal(isWeighed, proposals.Exists(proposal => proposal.Rule is SplitNesting));
        Assert.All(proposals, proposal => Matrices.AssertSame(new Dft(prime), proposal.Formula));
    }

    [Fact]
    public void ARotatedProgramDiffersOnlyInItsConstants()
    {
        var (plain, rotated) = (SplitNesting.FormOf(13), SplitNesting.FormOf(13, rotation: 5));
        Assert.Equal((plain.Before, plain.After), (rotated.Before, rotated.After));
        Matrices.AssertSame(MatrixLiteral.Of(13, 13, (j, k) => Scalar.Root(13, 5 * j * k)), rotated.ToFormula());
    }

    [Fact]
    public void TablesOfRealAndImaginaryConstantsWorkInVectors()
    {
        var formula = Formula.Parse(
            "(diag(1,2,-3,4,5,6,7,8,2i,-3i,4i,5i,6i,7i,8i,9i) ⊗ I(4)) * "
            + "conj((F(2) ⊗ I(32)) * (I(8) ⊗ diag(i,2i,3i,4i,5i,6i,7i,8i)))");
        var input = Vectors.Random(64, seed: 1);
        var output = new Complex[64];
        formula.Compile<double>().Apply(input, output);
        Vectors.AssertClose(formula.Evaluate(input), output, 1e-15);
        Assert.Equal(new(2 * 64, 2 * 2 * 64), formula.CountExecutedOperations());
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
        (int Prime, int Power)[] powers = [(2, 16), (3, 9), (5, 5), (7, 7)];
        Formula[] factors = [.. powers.Select(power => PrimePowerForm.Of(power.Prime, power.Power).Before)];
        static IEnumerable<int[]> Orders(int[] rest) =>
            rest.Length == 0
                ? [[]]
                : rest.SelectMany(
                    first => Orders([.. rest.Except([first])]), (first, order) => (int[])[first, .. order]);
        long Additions(int[] order) => OperationCounter.OfExpanded(TensorOrder.InOrder(factors, order)).Additions;
        long[] all = [.. Orders([0, 1, 2, 3]).Select(Additions)];
        Assert.True(all.Min() < all.Max());
        Assert.Equal(all.Min(), OperationCounter.OfExpanded(TensorOrder.ByDynamicProgramming(factors)).Additions);
        Assert.Equal(all.Min(), OperationCounter.OfExpanded(TensorOrder.ByRule(factors)).Additions);
    }

    /// <summary>
    /// Runs a program's scalar code, which may take no more than a row of a table. Even a change of sign counts.
    /// </summary>
    private static unsafe double[] RunWithin(
        Dictionary<string, string> row, Formula program, DataLayout layout, double[] input)
    {
        var routine = Compiler.Generate(program, Target.Of<double>(Machine.Scalar), layout, layout);
        long additions = 0, multiplications = 0;
        Routine.ForEachBlock(routine.Body, (block, times) =>
        {
            var operations = block.Instructions.Select(instruction => instruction.Value.Operation).ToList();
            additions += times * operations.Count(operation => operation is Operation.Add or Operation.Subtract);
            multiplications += times * operations.Count(operation => operation == Operation.Multiply);
            Assert.All(operations, operation => Assert.True(operation <= Operation.Multiply));
        });
        Assert.InRange(multiplications, 1, row.Number("muls"));
        Assert.InRange(additions, 1, row.Number("adds"));

        double[] output = new double[input.Length];
        var executable = new Executable(routine, Interpreter.Load(routine));
        fixed (double* source = input, result = output)
            executable.Run((byte*)source, (byte*)result, input.Length * sizeof(double));
        return output;
    }
}
