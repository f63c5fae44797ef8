using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.InteropServices;
using Twiddle.Machines;
using Twiddle.Planning;
using Xunit.Abstractions;

namespace Twiddle.Tests;

/// <summary>
/// Random plans, one-call methods and jobs of every kind on many threads, while the cache is emptied and collections
/// are forced, in buffers that touch guard pages: an access outside a span ends the process. TWIDDLE_SOAK_MINUTES makes
/// it run for that long, and then check that memory has levelled off.
/// </summary>
[Collection(nameof(CacheTests))]
public class SoakTests(ITestOutputHelper output)
{
    private const int SeedsInRound = 200;

    private readonly ConcurrentQueue<string> failures = [];

    [SkippableFact]
    public void RandomPlansMatchTheirDefinitions()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "Guard pages need Linux.");
        string? setting = Environment.GetEnvironmentVariable("TWIDDLE_SOAK_MINUTES");
        var length = TimeSpan.FromMinutes(int.TryParse(setting, out int minutes) ? minutes : 0);
        Fft.ClearCache();
        long codeBefore = CodeAfterCollecting(), mostCode = 0;
        var (clock, memory, next) = (Stopwatch.StartNew(), new List<long>(), 0);
        do
        {
            Parallel.For(next, next += SeedsInRound, new() { MaxDegreeOfParallelism = 4 }, CheckAndRecord);
            mostCode = Math.Max(mostCode, CodeAfterCollecting() - codeBefore);
            memory.Add(Environment.WorkingSet >> 20);
        }
        while (clock.Elapsed < length);
        long codeLeft = CodeLeftOnceIdle() - codeBefore;
        output.WriteLine($"{next} seeds; working set in MB after each {SeedsInRound}: {string.Join(' ', memory)}");
        output.WriteLine($"Machine code: at most {mostCode} bytes, and {codeLeft} at the end");

        Assert.True(failures.IsEmpty, string.Join('\n', failures));
        Assert.Equal(HostMachine.RunsOwnCode, mostCode > 0);
        Assert.InRange(codeLeft, long.MinValue, mostCode / 10);
        int quarter = memory.Count / 4;
        if (quarter >= 2)
            Assert.InRange(memory[^quarter..].Average(), 0, 1.15 * memory[^(2 * quarter)..^quarter].Average());
    }

    /// <summary>Compiling in the background holds code, and may put some back in the cache.</summary>
    private static long CodeLeftOnceIdle()
    {
        const int Looks = 5, PauseMilliseconds = 300;
        long least = long.MaxValue;
        for (int look = 0; look < Looks; look++)
        {
            Thread.Sleep(PauseMilliseconds);
            Fft.ClearCache();
            least = Math.Min(least, CodeAfterCollecting());
        }
        return least;
    }

    /// <summary>A long run goes on, to find every fault that it can.</summary>
    private void CheckAndRecord(int seed)
    {
        if (Record.Exception(() => Check(seed)) is { } failure)
            failures.Enqueue($"Seed {seed}: {failure}");
    }

    private static void Check(int seed)
    {
        // A large problem is run against each guard, and a small one against one of them.
        bool isLarge = seed % 40 == 0;
        using GuardedPages pages = new(endsAtGuard: isLarge || seed % 4 != 0), afterGuard = new(endsAtGuard: false);
        new RandomProblem(seed, largest: isLarge ? 60_000 : 1500).Check(pages.Allocate);
        if (isLarge)
            new RandomProblem(seed, largest: 60_000).Check(afterGuard.Allocate);
        if (seed % 5 < 2)
            new RandomJob(seed, pages.Allocate).Check();
        int length = 1 + (int)(seed * 7919L % 20_000);
        Fft.Forward(MemoryMarshal.Cast<byte, ComplexF>(pages.Allocate(8 * length)));

        // The other threads are in the middle of their calls.
        if (seed % 25 == 1)
            Cache.Add(seed, new Ballast());
        if (seed % 300 == 10)
            Fft.ClearCache();
        if (seed % 16 == 0)
            GC.Collect();
    }

    private static long CodeAfterCollecting()
    {
        for (int i = 0; i < 3; i++)
        {
            GC.Collect();
            GC.WaitForPendingFinalizers();
        }
        GC.Collect(2, GCCollectionMode.Aggressive);
        return CodePages.TotalBytes;
    }

    /// <summary>Takes no memory, but makes the cache drop other things.</summary>
    private sealed class Ballast : IKept
    {
        public long Bytes => Cache.MostBytes / 4;
    }
}
