namespace Twiddle.Runtime;

/// <summary>A loop whose iterations are independent, so that a <see cref="Team"/> can share them.</summary>
internal interface ILoop
{
    /// <summary>
    /// Does a run of iterations. No two threads have the same seat at once, so a seat can have buffers of its own.
    /// </summary>
    void Run(long first, long end, int seat);
}
