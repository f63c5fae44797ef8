using System.Runtime.CompilerServices;
using Twiddle.Code;

namespace Twiddle.Runtime;

/// <summary>One shared phase of one call. Each thread's local scratch lies <paramref name="localBytes"/> past that of the one before.</summary>
internal readonly unsafe struct Job(PhaseCode code, long iterations, byte* input, byte* output, byte* work, byte* scratch, Frame* caller, long localBytes)
{
    public long Iterations => iterations;

    [SkipLocalsInit]
    public void Run(long first, long end, int seat)
    {
        Unsafe.SkipInit(out Frame frame);
        frame.Local = caller->Local + seat * localBytes;
        frame.InputImaginary = caller->InputImaginary;
        frame.OutputImaginary = caller->OutputImaginary;
        (frame.First, frame.End) = (first, end);
        code(input, output, work, scratch, &frame);
    }
}

/// <summary>
/// Shares a phase between the calling thread and helpers from the thread pool. The caller works too, and waits only for chunks
/// that a helper has begun, so a busy pool makes a call slower but can never block it.
/// </summary>
internal sealed class Team
{
    public const int MostThreads = 256;

    /// <summary>Several chunks for each thread even out a late start.</summary>
    private const int ChunksPerThread = 8;

    [ThreadStatic]
    private static Team? ofThisThread;

    private readonly List<Helper> helpers = [];
    private Job job;
    private int chunks;

    // The number of seats, above the number of chunks that nobody has taken. One word, so that a late helper sees both of the same job.
    private long offer;
    private int unfinished;

    public static Team OfThisThread => ofThisThread ??= new();

    public void Run(Job next, int threads)
    {
        job = next;
        unfinished = chunks = (int)Math.Min(next.Iterations, threads * ChunksPerThread);
        Volatile.Write(ref offer, ((long)threads << 32) | (uint)chunks);
        for (int seat = 1; seat < threads; seat++)
        {
            if (helpers.Count < seat)
                helpers.Add(new(this, seat));
            helpers[seat - 1].Wake();
        }
        Work(seat: 0);
        for (var spinner = default(SpinWait); Volatile.Read(ref unfinished) > 0;)
            spinner.SpinOnce(sleep1Threshold: -1);
        job = default;
    }

    private void Work(int seat)
    {
        while (Volatile.Read(ref offer) is var seen && (int)seen > 0 && seat < seen >> 32)
        {
            if (Interlocked.CompareExchange(ref offer, seen - 1, seen) != seen)
                continue;
            int chunk = chunks - (int)seen;
            job.Run(job.Iterations * chunk / chunks, job.Iterations * (chunk + 1) / chunks, seat);
            Interlocked.Decrement(ref unfinished);
        }
    }

    private sealed class Helper(Team team, int seat) : IThreadPoolWorkItem
    {
        private int wakes;

        /// <summary>Queues the helper unless it is queued or running, for two threads in one seat would share its scratch.</summary>
        public void Wake()
        {
            if (Interlocked.Increment(ref wakes) == 1)
                ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
        }

        public void Execute()
        {
            for (int seen = Volatile.Read(ref wakes); seen > 0; seen = Interlocked.Add(ref wakes, -seen))
                team.Work(seat);
        }
    }
}
