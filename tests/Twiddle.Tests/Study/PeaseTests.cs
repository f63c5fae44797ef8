using Twiddle.Formulas;

namespace Twiddle.Tests;

public sealed class PeaseTests
{
    [Theory]
    [InlineData(512, false, 36)]
    [InlineData(512, true, 8)]
    [InlineData(256, true, 3, 4)]
    [InlineData(81, true, 3)]
    [InlineData(6, true, 1, 3, 2)]
    [InlineData(16, false, 4, 4)]
    [InlineData(60, false, 1 + 5 + 6)]
    [InlineData(2, false, 0)]
    public void TheSimulatorGivesTheDft(int length, bool stores, int multiplicationSteps, params int[] radices)
    {
        var input = Vectors.Random(length, seed: 1);
        Assert.All([false, true], first =>
        {
            var program = new PeaseProgram(
                length, new() { Radices = radices, StoresMultipliers = stores, MultipliesFirst = first });
            Vectors.AssertClose(new Dft(length).Evaluate(input), program.Run(input), 2e-15);
            int multiplying = program.Instructions.Count(
                step => step.Operation is PeaseOperation.MaskedMultiply or PeaseOperation.StoredMultiply);
            Assert.Equal(multiplicationSteps, multiplying);
        });
    }

    [Theory]
    [InlineData(16, 4)]
    [InlineData(256, 4)]
    [InlineData(128, 8)]
    public void InSection5aAHigherRadixLeavesTheOrderOfRadix2(int length, int radix)
    {
        var input = Vectors.Random(length, seed: 1);
        var program = new PeaseProgram(length, new() { Radices = [radix], ReversesBits = true });
        var cells = program.Instructions.Aggregate(input, (values, step) => step.Execute(values));
        var bitReversed = Notation.R([.. Enumerable.Repeat(2, int.Log2(length))]) * new Dft(length);
        Vectors.AssertClose(bitReversed.Evaluate(input), cells, 2e-15);
        Vectors.AssertClose(new Dft(length).Evaluate(input), program.Run(input), 2e-15);
        Assert.True(program.Formula.IsEquivalentTo(new Dft(length)));
    }

    [Fact]
    public void HisOwnSignTakesTheSameStepsWithConjugateConstants()
    {
        var inverse = Formula.Parse("conj(F(512))");
        var (his, ours) = (new PeaseProgram(inverse), new PeaseProgram(512));
        Assert.Equal(ours.Instructions.Select(step => -step.Power), his.Instructions.Select(step => step.Power));
        var input = Vectors.Random(512, seed: 1);
        Vectors.AssertClose(inverse.Evaluate(input), his.Run(input), 2e-15);
    }

    [Theory]
    [InlineData("conj(F(27))", 3)]
    [InlineData("F(4) ⊗ F(8)", 5)]
    [InlineData("I(4) ⊗ conj(F(4))", 1)]
    [InlineData("(F(2) ⊗ I(4)) * T(8,4) * (I(2) ⊗ F(4)) * L(8,2)", 2)]
    [InlineData("crt(3,5)' * (F(3) ⊗ I(5)) * (I(3) ⊗ F(5)) * good(3,5)", 2)]
    [InlineData("T(8,2) * J(8) * (F(2) ⊗ I(4)) * (I(4) ⊕ roots(4,8,1,3))", 1)]
    public void AFormulaRunsAsItIsWritten(string text, int combinations) => Assert.All([false, true], first =>
    {
        var formula = Formula.Parse(text);
        var program = new PeaseProgram(formula, new() { MultipliesFirst = first, ReversesBits = first });
        var input = Vectors.Random(formula.Columns, seed: 1);
        Vectors.AssertClose(formula.Evaluate(input), program.Run(input), 2e-15);
        Assert.Equal(combinations, program.Instructions.Count(step => step.Operation == PeaseOperation.Combine));
    });

    [Theory]
    [InlineData("cooley-tukey")]
    [InlineData("gentleman-sande")]
    [InlineData("stockham")]
    [InlineData("korn-lambiotte")]
    public void EveryRadixTwoAlgorithmNeedsOneShuffleForEachPass(string algorithm)
    {
        var program = new PeaseProgram(Algorithms.Derive(algorithm, 64).Formula);
        var input = Vectors.Random(64, seed: 1);
        Vectors.AssertClose(new Dft(64).Evaluate(input), program.Run(input), 2e-15);
        Assert.Equal(6, program.Instructions.Count(step => step.Operation == PeaseOperation.Shuffle));
    }

    [Theory]
    [InlineData("scale(8,1/8) * F(8)", "only by powers of w(8,1)")]
    [InlineData("rdft(8)", "cannot do rdft(8)")]
    [InlineData("I(2) ⊕ F(2)", "all cells alike")]
    [InlineData("I(4,8) * F(8)", "cannot do I(4,8)")]
    [InlineData("(I(2) ⊗ F(2)) * perm(0,3,1,2) * (I(2) ⊗ F(2))", "no shuffle")]
    [InlineData("F(1)", "from 2 to 65536")]
    public void WhatTheMachineCannotDoIsNamed(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<ArgumentException>(() => new PeaseProgram(Formula.Parse(text))).Message);

    [Theory]
    [InlineData(2, false, false, "Fp4 Fp2 Fp4 Fp1 Fp2 Fp4")]
    [InlineData(2, false, true, "Fpp4 Fpp2 Fpp4 Fpp1 Fpp2 Fpp4")]
    [InlineData(2, true, false, "Ep3 Ep2 Ep1")]
    [InlineData(2, true, true, "Epp3 Epp2 Epp1")]
    [InlineData(4, true, true, "Qpp_radix4")]
    [InlineData(4, true, false, "Qp_radix4", true)]
    public void SixteenPointsHaveThePrintedDiagonals(
        int radix, bool stores, bool first, string columns, bool reversesBits = false)
    {
        var table = Matrices.Table("pease-n16-diagonals");
        var program = new PeaseProgram(16, new()
        {
            Radices = [radix],
            StoresMultipliers = stores,
            MultipliesFirst = first,
            ReversesBits = reversesBits,
        });
        var diagonals = program.Instructions.Select(step => Enumerable.Range(0, 16).Select(step.ExponentAt));
        Assert.Equal(
            columns.Split(' ').Select(column => table.Select(row => (int)row.Number(column))),
            diagonals.Where(exponents => exponents.Any(k => k != 0)));
    }
}
