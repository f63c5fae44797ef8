using System.Runtime.CompilerServices;
using Twiddle.Planning;
using Twiddle.Plans;

namespace Twiddle.Tests;

[Collection(nameof(CacheTests)), CollectionDefinition(nameof(CacheTests), DisableParallelization = true)]
public class CacheTests
{
    [Fact]
    public void OldPlansAreDroppedAndCollected()
    {
        Fft.ClearCache();
        var first = Use(60_000);
        WeakReference last = first;
        for (int n = 60_001; n < 60_160; n++)
        {
            last = Use(n);
            Assert.InRange(Cache.Bytes, 1, Cache.MostBytes);
        }
        GC.Collect();
        Assert.False(first.IsAlive);
        Assert.True(last.IsAlive);
        Fft.ClearCache();
        GC.Collect();
        Assert.False(last.IsAlive);
    }

    [Fact]
    public void APlanWithTheArgumentsOfAnEarlierOneIsThatPlan()
    {
        var plan = Fft.Plan<double>([30, 40], new() { Axes = [1] });
        Assert.Same(plan, Fft.Plan<double>([30, 40], new() { Axes = [1] }));
        Assert.NotSame(plan, Fft.Plan<double>([30, 40], new() { Axes = [0] }));
        Assert.NotSame(plan, Fft.Plan<double>([40, 30], new() { Axes = [1] }));
        Assert.NotSame(Dct.Plan<double>(30, DctType.II), Dct.Plan<double>(30, DctType.III));
    }

    [Fact]
    public void AKeptPlanDoesNotHideWisdomThatCameLater()
    {
        var wisdom = new Wisdom();
        var before = Fft.Plan<double>(96, new() { Wisdom = wisdom });
        var measured = Fft.Plan<double>(96, new() { Wisdom = wisdom, Effort = Effort.Measure });
        var after = Fft.Plan<double>(96, new() { Wisdom = wisdom });
        Assert.NotSame(before, after);
        Assert.Equal(measured.Formula, after.Formula);
    }

    [Fact]
    public void AThousandJobsInTurnAreAllKept()
    {
        double[] signal = Vectors.Reals(4096, seed: 1), power = new double[513];
        var options = Enumerable.Range(0, 1000)
            .Select(overlap => new WelchOptions { SegmentLength = 1024, Overlap = overlap })
            .ToList();
        long AllocatedByRound()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            foreach (var each in options)
                Welch.Estimate(signal, power, each);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Fft.ClearCache();
        Assert.NotEqual(0, AllocatedByRound());
        Assert.Equal(0, AllocatedByRound());
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference Use(int n)
    {
        Fft.Forward(new System.Numerics.Complex[n]);
        var call = new OneCall<double>(Kind.Complex, Normalization.Backward, isInverse: false);
        return new(call.For(n, "data").Executable);
    }
}
