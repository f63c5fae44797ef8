using System.Runtime.CompilerServices;
using Twiddle.Plans;

namespace Twiddle.Tests;

[Collection(nameof(PlanCacheTests)), CollectionDefinition(nameof(PlanCacheTests), DisableParallelization = true)]
public class PlanCacheTests
{
    [Fact]
    public void OldPlansAreDroppedAndCollected()
    {
        Fft.ClearCache();
        var first = Use(60_000);
        WeakReference last = first;
        for (int n = 60_001; n < 60_060; n++)
        {
            last = Use(n);
            Assert.InRange(PlanCache.Bytes, 1, PlanCache.MostBytes);
        }
        GC.Collect();
        Assert.False(first.IsAlive);
        Assert.True(last.IsAlive);
        Fft.ClearCache();
        GC.Collect();
        Assert.False(last.IsAlive);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference Use(int n)
    {
        Fft.Forward(new System.Numerics.Complex[n]);
        return new(PlanCache.Get<double>(Kind.Complex, n, Normalization.Backward, isInverse: false, "data").Executable);
    }
}
