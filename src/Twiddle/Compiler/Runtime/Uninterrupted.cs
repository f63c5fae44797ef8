namespace Twiddle.Runtime;

/// <summary>
/// Keeps <see cref="Thread.Interrupt"/> for the caller's own waits: the work finishes, and the interrupt stays pending.
/// </summary>
internal static class Uninterrupted
{
    public static void Sleep(int milliseconds) => Run(() =>
    {
        Thread.Sleep(milliseconds);
        return true;
    });

    /// <summary>Does work that can safely be begun again, as often as a wait in it is interrupted.</summary>
    public static TResult Run<TResult>(Func<TResult> work)
    {
        bool wasInterrupted = false;
        try
        {
            while (true)
            {
                try
                {
                    return work();
                }
                catch (ThreadInterruptedException)
                {
                    wasInterrupted = true;
                }
            }
        }
        finally
        {
            if (wasInterrupted)
                Thread.CurrentThread.Interrupt();
        }
    }
}
