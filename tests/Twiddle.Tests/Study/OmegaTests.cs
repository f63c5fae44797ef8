using Twiddle.Formulas;
using Twiddle.Rules;
using Twiddle.Study;

namespace Twiddle.Tests;

public sealed class OmegaTests
{
    [Theory]
    [InlineData(2, 1, true, 1)]
    [InlineData(8, 4, true, 1)]
    [InlineData(64, 4, true, 2)]
    [InlineData(64, 4, false, 6)]
    [InlineData(256, 4, true, 4)]
    [InlineData(256, 8, true, 2)]
    public void TheSimulatorAndTheFormulaGiveTheTransform(int length, int processors, bool usesModules, int rounds)
    {
        var input = Vectors.Random(length, seed: 1);
        Assert.All([new Dft(length), OmegaNetwork.TensorPower(length)], subject =>
        {
            var program = new OmegaProgram(length, processors, usesModules, isDft: subject is Dft);
            Vectors.AssertClose(subject.Evaluate(input), program.Run(input), 2e-15);
            Assert.True(program.Formula.IsEquivalentTo(subject));
            int passes = length / (2 * processors) * int.Log2(length);
            Assert.Equal((rounds, passes), (program.Rounds.Count, program.Passes));
        });
    }

    [Theory]
    [InlineData(8, true, "product(i = 1..3, (I(4) ⊗ F(2)) * L(8,4))")]
    [InlineData(64, true, "product(j = 1..2, product(i = 1..3, (I(32) ⊗ F(2)) * (I(8) ⊗ L(8,4))) * L(64,8))")]
    [InlineData(64, false, "product(i = 1..6, (I(32) ⊗ F(2)) * (I(8) ⊗ L(8,4)) * (L(16,8) ⊗ I(4)))")]
    public void TheFormulasAreThoseOfEquations19To21(int length, bool usesModules, string equation) =>
        Assert.Equal(Formula.Parse(equation), OmegaNetwork.Of(length, processors: 4, usesModules, isDft: false));
}
