using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using Twiddle.Code;

namespace Twiddle.Runtime;

/// <summary>
/// Shares a loop between the calling thread and helpers from the thread pool. The caller works too, and waits only for
/// chunks that a helper has begun, so a busy pool makes a call slower but can never block it. The helpers write to
/// memory that only the caller keeps pinned, so nothing lets the caller leave before they have ended.
/// </summary>
internal sealed unsafe class Team : IThreadPoolWorkItem
{
    public const int MostThreads = 256;

    /// <summary>Waking a thread for fewer scalars than this takes longer than it saves.</summary>
    private const int FewestScalarsPerThread = 1 << 15;

    /// <summary>Several chunks for each thread even out a late start.</summary>
    private const int ChunksPerThread = 8;

    /// <summary>
    /// How often the caller looks for the end of a phase before it offers its core to others between looks.
    /// </summary>
    private const int LooksBeforeYielding = 64;

    private const int PausesPerLook = 4;

    /// <summary>
    /// How long a helper stays for the next phase or call. Going back to the pool and being woken takes about as long.
    /// </summary>
    private static readonly long LingerTicks = Stopwatch.Frequency / 10_000;

    /// <summary>Teams belong to no thread, so that a new thread has none to make.</summary>
    private static readonly Team[] Ready = MakeTeams();

    /// <summary>For each chunk, whether a thread has taken it.</summary>
    private readonly int[] isClaimed = new int[MostThreads * ChunksPerThread];

    private int isTaken;
    private LentLoop loop;
    private int seats;
    private int chunks;
    private long offer;
    private int unfinished;

    /// <summary>The helpers that are queued in the pool or running. They serve whichever phase is on offer.</summary>
    private int awake;

    private Exception? failure;

    /// <summary>Makes the teams while a plan is being made, so that no call has to.</summary>
    public static void Prepare() => GC.KeepAlive(Ready);

    /// <summary>How many threads a loop over some scalars should use, of those that the caller allows.</summary>
    public static int ThreadsFor(int allowed, long iterations, long scalars) =>
        (int)Math.Clamp(Math.Min(iterations, scalars / FewestScalarsPerThread), 1, Math.Min(allowed, MostThreads));

    /// <summary>
    /// Runs a loop on up to so many threads, and allocates nothing. If a chunk throws, so does this, once the others
    /// have ended.
    /// </summary>
    public static void Share<TLoop>(TLoop loop, long iterations, int threads)
        where TLoop : struct, ILoop
    {
        static void RunLent(void* loop, long first, long end, int seat) =>
            Unsafe.AsRef<TLoop>(loop).Run(first, end, seat);

        // With no team free there are more callers than processors, so helpers would gain nothing.
        if (threads > 1 && TakeFree() is { } team)
            team.Run(new(&RunLent, Unsafe.AsPointer(ref loop), iterations), threads);
        else
            loop.Run(0, iterations, seat: 0);
    }

    /// <summary>A helper serves phases until none has been offered for a while.</summary>
    public void Execute()
    {
        for (long lastWork = Stopwatch.GetTimestamp(); Stopwatch.GetTimestamp() - lastWork < LingerTicks;)
        {
            if (TryHelp())
                lastWork = Stopwatch.GetTimestamp();
            else if (!Thread.Yield())
                Thread.SpinWait(PausesPerLook);
        }
        Interlocked.Decrement(ref awake);

        // A caller may have counted on this helper just as it was leaving.
        TryHelp();
    }

    private static Team? TakeFree()
    {
        foreach (var team in Ready)
        {
            if (Interlocked.Exchange(ref team.isTaken, 1) == 0)
                return team;
        }
        return null;
    }

    private static Team[] MakeTeams()
    {
        var teams = new Team[ScratchPool.MostCallers];
        for (int i = 0; i < teams.Length; i++)
            teams[i] = new();
        return teams;
    }

    /// <summary>
    /// A helper takes a seat, which has its own local scratch, in the same step as its first chunk of a phase.
    /// </summary>
    private bool TryHelp()
    {
        while (Offer.Of(Volatile.Read(ref offer)) is { Chunks: > 0, Seats: > 0 } seen)
        {
            if (!TryChange(seen, seen with { Seats = seen.Seats - 1, Chunks = seen.Chunks - 1 }))
                continue;
            RunChunk(seat: seen.Seats);
            Work(seen.Phase, seat: seen.Seats);
            return true;
        }
        return false;
    }

    private void Run(LentLoop next, int threads)
    {
        loop = next;
        seats = threads;
        chunks = (int)Math.Min(next.Iterations, threads * ChunksPerThread);
        unfinished = chunks;
        Array.Clear(isClaimed, 0, chunks);
        var opening = new Offer(Offer.Of(offer).Phase + 1, Seats: threads - 1, chunks);
        Exception? thrown;
        try
        {
            Interlocked.Exchange(ref offer, opening.Word);
            Wake(opening.Seats);
        }
        finally
        {
            // Even an aborted thread runs a finally block to its end.
            Work(opening.Phase, seat: 0);
            WaitForHelpers();
            thrown = failure;
            failure = null;
            Volatile.Write(ref isTaken, 0);
        }
        if (thrown is not null)
            ExceptionDispatchInfo.Throw(thrown);
    }

    /// <summary>If the pool cannot take the request, the caller does the work alone.</summary>
    private void Wake(int helpers)
    {
        try
        {
            for (int missing = helpers - Math.Max(0, Volatile.Read(ref awake)); missing > 0; missing--)
            {
                Background.Queue(this);
                Interlocked.Increment(ref awake);
            }
        }
        catch (ThreadInterruptedException)
        {
            // The pool's queue has a lock. The interrupt is meant for the caller's own next wait.
            Thread.CurrentThread.Interrupt();
        }
        catch (OutOfMemoryException)
        {
            // No thread could be started.
        }
    }

    private void Work(uint phase, int seat)
    {
        while (Offer.Of(Volatile.Read(ref offer)) is { Chunks: > 0 } seen && seen.Phase == phase)
        {
            if (TryChange(seen, seen with { Chunks = seen.Chunks - 1 }))
                RunChunk(seat);
        }
    }

    private bool TryChange(Offer seen, Offer next) =>
        Interlocked.CompareExchange(ref offer, next.Word, seen.Word) == seen.Word;

    /// <summary>
    /// Finds the chunk that a thread has been promised. Each seat starts with its own run of chunks, so that it finds
    /// in its cache what it left there in the phase or call before. Then it takes from the far end of the others' runs.
    /// </summary>
    private int Claim(int seat)
    {
        int first = seat * chunks / seats;
        int own = (seat + 1) * chunks / seats - first;
        for (int i = 0; ; i++)
        {
            int chunk = i < own ? first + i : (first - 1 - (i - own) + chunks) % chunks;
            if (Volatile.Read(ref isClaimed[chunk]) == 0 && Interlocked.Exchange(ref isClaimed[chunk], 1) == 0)
                return chunk;
        }
    }

    private void RunChunk(int seat)
    {
        int chunk = Claim(seat);
        try
        {
            loop.Run(loop.Iterations * chunk / chunks, loop.Iterations * (chunk + 1) / chunks, seat);
        }
        catch (Exception thrown)
        {
            // Out of a helper it would end the process.
            Interlocked.CompareExchange(ref failure, thrown, null);
        }
        finally
        {
            Interlocked.Decrement(ref unfinished);
        }
    }

    /// <summary>
    /// Not with <see cref="SpinWait"/>, which sleeps now and then: a sleep throws on an interrupted thread.
    /// </summary>
    private void WaitForHelpers()
    {
        for (long looks = 0; Volatile.Read(ref unfinished) > 0; looks++)
        {
            if (looks < LooksBeforeYielding || !Thread.Yield())
                Thread.SpinWait(PausesPerLook);
        }
    }

    /// <summary>
    /// A loop of any type that lies on the caller's stack, where it stays until the helpers have ended.
    /// </summary>
    private readonly struct LentLoop(delegate*<void*, long, long, int, void> run, void* loop, long iterations)
    {
        public long Iterations => iterations;

        public void Run(long first, long end, int seat) => run(loop, first, end, seat);
    }

    /// <summary>
    /// The seats and chunks that nobody has taken. One word holds them, so that a late helper sees all of one phase.
    /// </summary>
    private readonly record struct Offer(uint Phase, int Seats, int Chunks)
    {
        public long Word => ((long)Phase << 32) | ((long)Seats << 16) | (long)Chunks;

        public static Offer Of(long word) => new((uint)(word >> 32), (ushort)(word >> 16), (ushort)word);
    }
}
