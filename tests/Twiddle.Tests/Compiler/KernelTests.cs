using Twiddle.Kernels;
using Twiddle.Lowering;
using Twiddle.Machines;

namespace Twiddle.Tests;

public class KernelTests
{
    /// <summary>
    /// FFTW's counts for its kernels without FMA. With FMA its kernels take one instruction for each addition.
    /// </summary>
    [Theory]
    [InlineData(3, 12, 4)]
    [InlineData(4, 16, 0)]
    [InlineData(5, 32, 12)]
    [InlineData(7, 60, 36)]
    [InlineData(8, 52, 4)]
    [InlineData(9, 80, 40)]
    [InlineData(11, 140, 100)]
    [InlineData(12, 96, 16)]
    [InlineData(13, 176, 68)]
    [InlineData(15, 156, 56)]
    [InlineData(16, 144, 24)]
    [InlineData(25, 352, 184)]
    [InlineData(32, 372, 84)]
    [InlineData(64, 912, 248)]
    public void KernelsTakeNoMoreOperationsThanFftws(int size, int additions, int multiplications)
    {
        var plain = OperationCounts.Of(Formula.Parse($"F({size})"));
        Assert.InRange(plain.Additions, 2 * size, additions);
        Assert.InRange(plain.Multiplications, 0, multiplications);
        var fused = OperationCounts.Of(Formula.Parse($"F({size})"), hasFma: true);
        Assert.InRange(fused.Additions + fused.Multiplications - fused.Fused, 2 * size, additions);
    }

    [Theory]
    [InlineData("(F(8) ⊗ I(16)) * T(128,16) * (I(8) ⊗ F(16)) * L(128,8)", 2)]
    [InlineData("L(128,16) * (I(8) ⊗ F(16)) * L(128,8) * R(2,4,16)", 1)]
    [InlineData("crt(3,5)' * (F(3) ⊗ F(5)) * good(3,5)", 2)]
    public void PermutationsAndTwiddlesCostNoPass(string text, int passes)
    {
        int stages = 0;
        var program = Lowerer.Lower(Formula.Parse(text), Target.Of<double>(), DataLayout.Complex, DataLayout.Complex);
        program.ForEachStage((_, _) => stages++);
        Assert.Equal(passes, stages);
    }
}
