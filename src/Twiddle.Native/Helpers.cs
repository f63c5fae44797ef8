using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using Twiddle.Code;

namespace Twiddle.Native;

/// <summary>Gives background work to the threads of Host/threads.c, in place of the thread pool.</summary>
internal static partial class Helpers
{
    private static readonly ConcurrentQueue<IThreadPoolWorkItem> Waiting = new();

    public static void Install() => Background.Host = Queue;

    /// <summary>No caller waits for work that has not begun, so it does no harm if no helper can start.</summary>
    private static void Queue(IThreadPoolWorkItem work)
    {
        Waiting.Enqueue(work);
        WakeHelper(mostHelpers: Environment.ProcessorCount);
    }

    [UnmanagedCallersOnly(EntryPoint = "twiddle_help")]
    private static void Help()
    {
        while (Waiting.TryDequeue(out var work))
            Boundary.Try(work.Execute);
    }

    [LibraryImport("host", EntryPoint = "twiddle_wake_helper")]
    private static partial void WakeHelper(int mostHelpers);
}
