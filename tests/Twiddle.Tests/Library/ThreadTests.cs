using System.Numerics;
using Twiddle.Code;
using Twiddle.Runtime;

namespace Twiddle.Tests;

/// <summary>Every way into and out of a call that uses threads or shared scratch.</summary>
[Collection(nameof(ThreadTests))]
[CollectionDefinition(nameof(ThreadTests), DisableParallelization = true)]
public unsafe class ThreadTests
{
    [Fact]
    public void AnInterruptedCallerWaitsForItsHelper() => OnNewThread(() =>
    {
        var phase = new SlowHelper(onCaller: () => { }, onHelper: () => { });
        Thread.CurrentThread.Interrupt();
        phase.Run();
        Assert.True(phase.HelperHasEnded);
        Assert.Throws<ThreadInterruptedException>(() => Thread.Sleep(0));
    });

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AFailureReachesTheCallerAfterTheHelperHasEnded(bool isOnCaller)
    {
        Action fail = () => throw new InvalidOperationException("A chunk failed."), pass = () => { };
        var phase = new SlowHelper(isOnCaller ? fail : pass, isOnCaller ? pass : fail);
        Assert.Throws<InvalidOperationException>(phase.Run);
        Assert.True(phase.HelperHasEnded);
        new SlowHelper(pass, pass).Run();
    }

    /// <summary>
    /// The inverse is compiled under a lock by whichever caller comes first, and there are more callers than teams.
    /// </summary>
    [Fact]
    public void InterruptsLeaveEveryCallWhole()
    {
        const int N = 1 << 16;
        var options = new PlanOptions { Threads = 2 };
        Complex[] input = Vectors.Random(N, 1), expected = new Complex[N];
        Fft.Plan<double>(N, options).Inverse(input, expected);
        var plan = Fft.Plan<double>(N, options);
        OnNewThreads(3 * Environment.ProcessorCount + 8, () =>
        {
            var output = new Complex[N];
            for (int call = 0; call < 4; call++)
            {
                Thread.CurrentThread.Interrupt();
                plan.Inverse(input, output);
                Assert.Throws<ThreadInterruptedException>(() => Thread.Sleep(0));
                Assert.True(output.AsSpan().SequenceEqual(expected));
            }
        });
    }

    [Theory]
    [InlineData(1024, 1)]
    [InlineData(1009, 1)]
    [InlineData(1 << 17, 1)]
    [InlineData(1 << 17, 2)]
    public void AFirstCallOnANewThreadAllocatesNothing(int n, int threads)
    {
        var (plan, data) = (Fft.Plan<double>(n, new() { Threads = threads }), new Complex[n]);
        var allocated = new List<long>();
        for (int i = 0; i < 5; i++)
        {
            OnNewThread(() =>
            {
                long before = GC.GetAllocatedBytesForCurrentThread();
                plan.Forward(data);
                allocated.Add(GC.GetAllocatedBytesForCurrentThread() - before);
            });
        }

        // The thread pool now and then adds to its queue or its threads.
        Assert.Equal(0, allocated.Order().ElementAt(2));
    }

    [Fact]
    public void ScratchIsNeverLentTwiceAndANewThreadGetsTheSame()
    {
        var pool = new ScratchPool(leastBytes: 0);
        var leases = Enumerable.Range(0, ScratchPool.MostCallers + 2).Select(_ => pool.Rent(100)).ToList();
        var starts = leases.ConvertAll(lease => (nint)lease.Start);
        Assert.Distinct(starts);
        leases.ForEach(pool.Return);
        OnNewThread(() => Assert.Contains((nint)pool.Rent(100).Start, starts[..ScratchPool.MostCallers]));
    }

    private static void OnNewThread(Action work) => OnNewThreads(1, work);

    private static void OnNewThreads(int count, Action work)
    {
        var failures = new Exception?[count];
        var threads = Enumerable.Range(0, count)
            .Select(i => new Thread(() => failures[i] = Record.Exception(work)))
            .ToList();
        threads.ForEach(thread => thread.Start());
        threads.ForEach(thread => thread.Join());
        Assert.All(failures, Assert.Null);
    }

    /// <summary>
    /// A phase of two chunks, in which the caller ends its own as soon as a helper has begun the other.
    /// </summary>
    private sealed class SlowHelper(Action onCaller, Action onHelper)
    {
        private volatile bool callerHasBegun, helperHasBegun, helperHasEnded;
        private int caller;

        public bool HelperHasEnded => helperHasEnded;

        public void Run()
        {
            caller = Environment.CurrentManagedThreadId;
            Team.Share(new Chunks(this), iterations: 2, threads: 2);
        }

        private readonly struct Chunks(SlowHelper owner) : ILoop
        {
            public void Run(long first, long end, int seat) => owner.Chunk(first, end);
        }

        private void Chunk(long first, long end)
        {
            if (Environment.CurrentManagedThreadId == caller)
            {
                Assert.True(end - first == 1, "No team was free.");
                callerHasBegun = true;
                while (!helperHasBegun)
                    Thread.Yield();
                onCaller();
            }
            else
            {
                helperHasBegun = true;
                while (!callerHasBegun)
                    Thread.Yield();
                Thread.Sleep(30);
                helperHasEnded = true;
                onHelper();
            }
        }
    }
}
