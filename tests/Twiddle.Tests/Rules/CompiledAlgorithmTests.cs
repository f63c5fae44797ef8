using System.Numerics;
using Twiddle.Formulas;

namespace Twiddle.Tests;

public sealed class CompiledAlgorithmTests
{
    [Theory]
    [InlineData("cooley-tukey", 5e-16, 8, 256, 360)]
    [InlineData("gentleman-sande", 5e-16, 256, 360)]
    [InlineData("pease", 5e-16, 256, 360)]
    [InlineData("korn-lambiotte", 5e-16, 256, 360)]
    [InlineData("stockham", 5e-16, 256, 360)]
    [InlineData("stockham-variant", 5e-16, 256, 360)]
    [InlineData("four-step", 5e-16, 256, 134)]
    [InlineData("six-step", 5e-16, 256, 360)]
    [InlineData("split-radix", 5e-16, 4, 64, 512)]
    [InlineData("good-thomas", 6e-16, 15, 336)]
    [InlineData("in-place-prime-factor", 6e-16, 15, 336)]
    [InlineData("rader", 6e-16, 3, 97)]
    [InlineData("bluestein", 6e-16, 3, 100)]
    [InlineData("split-nesting", 6e-16, 3, 7, 11, 13, 17, 19)]
    [InlineData("split-nesting", 1e-14, 23, 31, 47, 59, 127)]
    [InlineData("winograd", 1e-15, 15, 16, 504)]
    public void ACompiledAlgorithmMatchesTheDefinitionInHigherPrecision(
        string name, double tolerance, params int[] sizes) => Assert.All(sizes, size =>
    {
        var input = Vectors.Random(size, seed: size);
        var output = new Complex[size];
        var expected = PreciseDft(input);
        Fft.Plan<double>(size, new() { Algorithm = name }).Forward(input, output);
        Vectors.AssertClose(expected, output, tolerance, name);

        // The way back, in single precision, which has 29 bits fewer.
        ComplexF[] data = [.. expected.Select(value => new ComplexF((float)value.Real, (float)value.Imaginary))];
        Fft.Plan<float>(size, new() { Algorithm = name }).Inverse(data);
        Vectors.AssertClose(input, data.Widen(), tolerance * (1 << 29), name);
    });

    [Theory]
    [InlineData("F(48)", "processor-form")]
    [InlineData("F(7) ⊗ I(8)", "in-place-lu")]
    [InlineData("F(60)", "pease-shuffle")]
    [InlineData("I(5) ⊗ F(12)", "method-a")]
    [InlineData("F(12) ⊗ I(5)", "method-b")]
    [InlineData("I(8) ⊗ F(4) ⊗ I(2)", "loop-inversion")]
    [InlineData("L(32,2) * (I(16) ⊗ F(2))", "processor-stage")]
    [InlineData("L(64,8)", "vector-transposition")]
    public void WhatARuleGivesCompiles(string text, string rule)
    {
        var formula = Formula.Parse(text);
        var input = Vectors.Random(formula.Columns, seed: 1);
        var output = new Complex[formula.Rows];
        formula.Rewrite(rule).Take(2).Last().Compile<double>().Apply(input, output);
        Vectors.AssertClose(formula.Evaluate(input), output, 1e-14, rule);
    }

    private static Complex[] PreciseDft(Complex[] input)
    {
        var arithmetic = new PreciseEvaluator();
        int n = input.Length;
        PreciseComplex[] roots = [.. Enumerable.Range(0, n).Select(k => arithmetic.Root(n, k))];
        return
        [
            .. from k in Enumerable.Range(0, n)
               let terms = input.Select((x, j) => arithmetic.Multiply(roots[j * k % n], new(x.Real, x.Imaginary, 0)))
               let sum = terms.Aggregate(arithmetic.Add)
               select new Complex(sum.Real.High, sum.Imaginary.High),
        ];
    }
}
