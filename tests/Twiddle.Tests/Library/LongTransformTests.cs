using System.Numerics;
using Twiddle.Code;
using Twiddle.Formulas;
using Twiddle.Lowering;
using Twiddle.Machines;
using Twiddle.Planning;

namespace Twiddle.Tests;

public class LongTransformTests
{
    [Theory]
    [InlineData(1 << 19)]
    [InlineData(1 << 21)]
    [InlineData(1_000_000)]
    [InlineData(729 * 1024)]
    public void InPlaceItNeedsATenthOfItsDataAtMost(int n)
    {
        var plan = Fft.Plan<double>(n);
        var target = Target.Of<double>();
        var layout = DataLayout.Complex;
        var memory = Compiler.Generate(plan.Formula, target, layout, layout, fillsTables: false).Memory;
        Assert.True(memory.CanOverwriteInput);
        Assert.False(memory.WantsAlignedWork(Target.Of<double>()));
        Assert.InRange(memory.Scratch + memory.Local, 0, 2L * n / 10);

        int[] impulses = [1, 12_345, n - 7];
        var data = new Complex[n];
        Array.ForEach(impulses, place => data[place] = 1);
        plan.Forward(data);
        Complex Root(long power) => Complex.FromPolarCoordinates(1, -2 * Math.PI * (power % n) / n);
        Complex Bin(long k) => impulses.Aggregate(Complex.Zero, (sum, j) => sum + Root(k * j));
        Vectors.AssertClose([.. Enumerable.Range(0, n).Select(k => Bin(k))], data, 8e-16);
    }

    [Theory]
    [InlineData(false, 1000, 1024)]
    [InlineData(false, 96, 128, 120)]
    [InlineData(true, 1000, 2048)]
    [InlineData(true, 96, 128, 240)]
    public void AnArrayInPlaceNeedsNoSecondOne(bool isReal, params int[] shape)
    {
        var target = Target.Of<double>();
        int[] padded = [.. shape[..^1], isReal ? shape[^1] + 2 : 2 * shape[^1]];
        int[] strides = [.. padded.Select((_, axis) => padded[(axis + 1)..].Aggregate(1, (size, n) => size * n))];
        double[] data = Vectors.Reals(strides[0] * shape[0], seed: 1);
        var problem = new Problem(shape, new() { InputStrides = isReal ? strides : null }, target);
        foreach (bool isInverse in (bool[])[false, true])
        {
            var request = new Request(isReal ? Kind.Real : Kind.Complex, problem, isInverse);
            var memory = Lowerer.Lower(request.Plan(), target, request.Source.Layout, request.Result.Layout).Memory;
            Assert.True(memory.CanOverwriteInput);
            Assert.InRange((memory.InputServesAsScratch ? 0 : memory.Scratch) + memory.Local, 0, data.Length / 7);
        }
        if (!isReal)
            return;

        // Out of place, the same code has scratch of its own.
        var plan = Fft.PlanReal<double>(shape, problem.Options);
        var bins = System.Runtime.InteropServices.MemoryMarshal.Cast<double, Complex>(data.AsSpan());
        double[] samples = [.. data], apart = new double[data.Length];
        plan.Forward(data, bins);
        plan.Inverse(bins, apart);
        plan.Inverse(bins, data);
        double[] Unpadded(double[] rows) => [.. rows.Chunk(padded[^1]).SelectMany(row => row[..shape[^1]])];
        Assert.True(Unpadded(apart).AsSpan().SequenceEqual(Unpadded(data)));
        Vectors.AssertClose(Unpadded(samples).Widen(), Unpadded(data).Widen(), 1e-15);
    }

    [Theory]
    [InlineData(512, 512)]
    [InlineData(480, 321)]
    public void ThreadsTakeLongColumnsInStrips(int rows, int columns)
    {
        var plan = Fft.Plan<double>([rows, columns], new() { Axes = [0], Threads = 2 });
        Assert.Contains("strips(", plan.ToString(), StringComparison.Ordinal);

        var data = Vectors.Random(rows * columns, rows);
        int[] sampled = [0, columns / 2, columns - 1];
        Complex[] Column(int column) => [.. Enumerable.Range(0, rows).Select(row => data[row * columns + column])];
        var expected = Array.ConvertAll(sampled, column => Reference.Definitions.Dft(Column(column)));
        plan.Forward(data);
        Vectors.AssertClose([.. expected.SelectMany(bins => bins)], [.. sampled.SelectMany(Column)], 5e-16);
    }

    [Theory]
    [InlineData(1009)]
    [InlineData(4099)]
    public void ThreadsShareALoopWhoseCountIsPrime(int columns)
    {
        var formula = new ParallelTag(Formula.Parse($"F(16) (x) I({columns})"), 2);
        var routine = Compiler.Generate(formula, Target.Of<double>(), DataLayout.Complex, DataLayout.Complex);
        Assert.Contains(routine.Body, statement => statement is Rounds { Processors: 2, Iterations: > 8 });

        var input = Vectors.Random(formula.Columns, columns);
        var output = new Complex[formula.Rows];
        formula.Compile<double>().Apply(input, output);
        Vectors.AssertClose(formula.Evaluate(input), output, 5e-16);
    }
}
