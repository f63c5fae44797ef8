namespace Twiddle.Code;

/// <summary>
/// Refuses memory that the machine does not have. Linux would grant it, and end the process once it was used.
/// </summary>
internal static class MemoryLimit
{
    /// <summary>Asking the system takes some microseconds, which a smaller request would feel.</summary>
    private const long SmallestChecked = 64 << 20;

    /// <summary>The share of the machine's or the container's memory that the collector calls a high load.</summary>
    private const double HighLoad = 0.9;

    /// <exception cref="InsufficientMemoryException">The bytes do not fit beside what the process has.</exception>
    public static void Require(long bytes)
    {
        if (bytes < SmallestChecked)
            return;
        var memory = GC.GetGCMemoryInfo();
        double total = Math.Max(memory.TotalAvailableMemoryBytes, memory.HighMemoryLoadThresholdBytes / HighLoad);
        double left = Math.Max(0, total - Environment.WorkingSet);
        if (bytes > left)
        {
            throw new InsufficientMemoryException(
                $"The transform needs {bytes / 1e9:G3} GB more for its tables or scratch, "
                + $"and {left / 1e9:G3} GB are left. A length with only small prime factors needs far less.");
        }
    }
}
