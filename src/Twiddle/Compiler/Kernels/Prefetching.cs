using Twiddle.Code;
using Twiddle.Lowering;

namespace Twiddle.Kernels;

/// <summary>
/// A strip of a large array is many short runs, each over before the processor's prefetcher has found it.
/// So while a stage works on one strip, it asks for the same places in the next.
/// </summary>
internal static class Prefetching
{
    /// <summary>In bytes. Longer runs gain nothing.</summary>
    private const int LongestRun = 1024;

    public static Address[] For(Stage stage, LoopVariable[] enclosing, Streams streams, Target target)
    {
        if (enclosing.Length == 0 || target.Machine.Family != InstructionFamily.X86)
            return [];
        var strips = enclosing[^1];
        var addresses = new List<Address>();
        foreach (var slot in Stage.SlotsOf([.. stage.Loads, .. stage.Stores]))
        {
            long step = slot.Offset.StrideOf(strips);
            bool isShortRun = step != 0 && Math.Abs(step) * target.ScalarBytes <= LongestRun;
            if (!isShortRun || !IsBeyondCaches(slot.Storage, target) || !slot.Offset.LookedUp.IsConstant)
                continue;
            var address = streams.AddressOf(slot) + step;
            if (!addresses.Exists(other => AreWithinLine(other, address, target)))
                addresses.Add(address);
        }
        return [.. addresses];
    }

    private static bool IsBeyondCaches(Storage storage, Target target) =>
        storage.Region != Region.Local && storage.Scalars * target.ScalarBytes > target.Machine.OuterCacheBytes;

    private static bool AreWithinLine(Address first, Address second, Target target) =>
        first.Stream == second.Stream && Math.Abs(first.Offset - second.Offset) < target.ScalarsPerLine;
}
