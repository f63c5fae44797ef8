using System.Numerics;
using System.Runtime;
using Twiddle.Planning;

namespace Twiddle.Tests;

/// <summary>
/// What has been prepared runs with no work for the JIT, and code is replaced only by code that is whole.
/// </summary>
public class ReadinessTests
{
    [Theory]
    [InlineData(16, 1)]
    [InlineData(61, 1)]
    [InlineData(1009, 1)]
    [InlineData(4096, 1)]
    [InlineData(65536, 2)]
    public void FirstCallsCompileNothing(int length, int threads)
    {
        var data = new Complex[length];
        double[] real = new double[length], imaginary = new double[length];
        long CompiledByFirstCalls(bool prepares)
        {
            var plan = Fft.Plan<double>(length, new() { Threads = threads });
            if (prepares)
            {
                plan.PrepareInverse();
                plan.PrepareSplitForward();
                plan.PrepareSplitInverse();
            }
            long before = JitInfo.GetCompiledMethodCount(currentThread: true);
            plan.Forward(data);
            plan.Inverse(data);
            plan.Forward(real, imaginary, real, imaginary);
            plan.Inverse(real, imaginary, real, imaginary);
            return JitInfo.GetCompiledMethodCount(currentThread: true) - before;
        }

        // The first round has the JIT compile the public methods themselves.
        CompiledByFirstCalls(prepares: false);
        Assert.Equal(0, CompiledByFirstCalls(prepares: true));
    }

    [Fact]
    public void AFailedReplacementLeavesTheOldCodeRunning()
    {
        var old = Fft.Plan<double>(120).ForwardDirection.Executable;
        Assert.Same(old, new KeptCode(old, () => throw new InvalidProgramException()).Settle());

        var compiled = Fft.Plan<double>(120).InverseDirection.Executable;
        Assert.Same(compiled, new KeptCode(old, () => compiled).Settle());
    }
}
