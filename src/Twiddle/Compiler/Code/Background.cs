namespace Twiddle.Code;

/// <summary>
/// The one way by which the library uses another thread. That is the thread pool, unless a host brings its own: the
/// native library does, because the pool does not survive a fork.
/// </summary>
internal static class Background
{
    public static Action<IThreadPoolWorkItem>? Host { get; set; }

    /// <exception cref="OutOfMemoryException">No thread could be started.</exception>
    public static bool Queue(IThreadPoolWorkItem work)
    {
        if (Host is not { } host)
            return ThreadPool.UnsafeQueueUserWorkItem(work, preferLocal: false);
        host(work);
        return true;
    }
}
