namespace Twiddle.Native;

/// <summary>What a host can ask about a plan.</summary>
internal static class Reports
{
    public static string Text(nint handle) => Handle.PlanOf(handle).ToString();

    /// <summary>Zeros if they cannot be counted.</summary>
    public static (double Additions, double Multiplications, double Fused) Operations(nint handle)
    {
        (double, double, double) counts = default;
        Boundary.Try(() => counts = Handle.PlanOf(handle).CountOperations());
        return counts;
    }

    /// <summary>The interface leaves the unit open. Here it is an operation.</summary>
    public static double Cost(nint handle)
    {
        var (additions, multiplications, fused) = Operations(handle);
        return additions + multiplications + fused;
    }
}
