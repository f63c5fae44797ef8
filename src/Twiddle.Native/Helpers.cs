using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using Twiddle.Code;

namespace Twiddle.Native;

/// <summary>Gives background work to the threads of Host/threads.c, in place of the thread pool.</summary>
internal static partial class Helpers
{
    private static readonly ConcurrentQueue<IThreadPoolWorkItem> Waiting = new();

    public static void Install() => Background.Host = Queue;

    /// <summary>No work depends on a helper. What none can be started for waits until one can.</summary>
    private static void Queue(IThreadPoolWorkItem work)
    {
        Waiting.Enqueue(work);
        _ = WakeHelper();
    }

    [UnmanagedCallersOnly(EntryPoint = "twiddle_help")]
    private static void Help()
    {
        while (Waiting.TryDequeue(out var work))
            Boundary.Try(work.Execute);
    }

    [LibraryImport("host", EntryPoint = "twiddle_wake_helper")]
    private static partial int WakeHelper();
}
