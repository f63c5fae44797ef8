using Twiddle.Code;
using Twiddle.Runtime;

namespace Twiddle.Jobs;

/// <summary>Independent pieces of a job.</summary>
internal interface IPieces
{
    /// <summary>
    /// Does a run of pieces. No two threads have the same seat at once, so a seat can have buffers of its own.
    /// </summary>
    void Run(long first, long end, int seat);
}

/// <summary>Shares the pieces of a job among threads, as a plan shares its loops.</summary>
internal static unsafe class SharedLoop
{
    /// <summary>Waking a thread for fewer scalars than this takes longer than it saves.</summary>
    private const int FewestScalarsPerThread = 1 << 15;

    /// <summary>How many threads to use, of those that the caller allows.</summary>
    public static int ThreadsFor(int allowed, long pieces, long scalars) =>
        (int)Math.Clamp(Math.Min(pieces, scalars / FewestScalarsPerThread), 1, Math.Min(allowed, Team.MostThreads));

    /// <exception cref="ArgumentOutOfRangeException">The number is not positive.</exception>
    public static int Checked(int threads, string name) =>
        threads >= 1
            ? threads
            : throw new ArgumentOutOfRangeException(name, $"Threads must be at least 1, not {threads}.");

    /// <summary>On one thread it allocates nothing.</summary>
    public static void Run<TPieces>(in TPieces pieces, long count, int threads)
        where TPieces : IPieces
    {
        if (threads == 1)
            pieces.Run(0, count, seat: 0);
        else
            Share(pieces, count, threads);
    }

    private static void Share(IPieces pieces, long count, int threads)
    {
        // With one byte of local scratch for each seat, and none before the first, its address is the number of the
        // seat.
        Frame caller = default;
        PhaseCode code = (_, _, _, _, frame) => pieces.Run(frame->First, frame->End, seat: (int)frame->Local);
        Team.Share(new(code, count, null, null, null, null, &caller, localBytes: 1), threads);
    }
}
