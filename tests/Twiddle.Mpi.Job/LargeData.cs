using System.Numerics;
using System.Runtime.InteropServices;

namespace Twiddle.Mpi.Job;

internal static class LargeData
{
    /// <summary>
    /// Beside its input and output, a rank keeps at most one more share, with a quarter for buffers; in order, by
    /// slabs, not even that.
    /// </summary>
    public static void CheckMemory(Communicator world)
    {
        Measure(world, "slabs", 0.25, () => DistributedFft.Plan<double>(world, [128, 128, 256]));
        Measure(world, "two planes", 0.25, () => DistributedFft.Plan<double>(world, [2, 1024, 2048]));
        Measure(world, "real slabs", 1.25, () => DistributedFft.PlanReal<double>(world, [128, 256, 256]));
        Measure(world, "six steps", 1.25, () => DistributedFft.Plan<double>(world, 1 << 22));
        Measure(world, "real six steps", 1.25, () => DistributedFft.PlanReal<double>(world, 1 << 23));
    }

    /// <summary>Rank 0 sends rank 1 more bytes than 32 bits count, with a mark on every megabyte.</summary>
    public static unsafe void SendPast32Bits(Communicator world)
    {
        const long Bytes = (1L << 31) + 9, Step = 1 << 20;
        byte* data = (byte*)NativeMemory.AllocZeroed(unchecked((nuint)Bytes));
        for (long at = 0; world.Rank == 0 && at < Bytes; at += Step)
            *(long*)(data + at + 1) = ~at;
        var longest = new DistributedOptions().Granularity.LongestMessage;
        world.Channel.Begin(isSending: world.Rank == 0, data, Bytes, peer: 1 - world.Rank, longest);
        world.Channel.Finish();
        for (long at = 0; at < Bytes; at += Step)
            Check.That(*(long*)(data + at + 1) == ~at, $"the mark at {at} arrived");
        NativeMemory.Free(data);
    }

    private static void Measure(Communicator world, string name, double mostShares, Func<DistributedPlan<double>> make)
    {
        long before = HeldBytes();
        var plan = make();
        RunBothWays(plan);
        double shares = (HeldBytes() - before) / (16.0 * plan.OutputBox.Length);
        world.Together(() => Check.That(shares <= mostShares, $"{name} keep {shares:F2} shares"));
        GC.KeepAlive(plan);
    }

    private static long HeldBytes() => GC.GetTotalMemory(forceFullCollection: true) + Code.ScratchPool.TotalBytes;

    private static void RunBothWays(DistributedPlan<double> plan)
    {
        var bins = new Complex[plan.OutputBox.Length];
        if (plan is DistributedRealFftPlan<double> real)
        {
            double[] samples = new double[plan.InputBox.Length];
            real.Forward(samples, bins);
            real.Inverse(bins, samples);
        }
        else if (plan is DistributedFftPlan<double> complex)
        {
            var samples = new Complex[plan.InputBox.Length];
            complex.Forward(samples, bins);
            complex.Inverse(bins, samples);
        }
    }
}
