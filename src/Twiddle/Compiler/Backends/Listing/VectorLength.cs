using Twiddle.Code;

namespace Twiddle.Backends.Listing;

/// <summary>The vector length register of a machine with strided access.</summary>
internal static class VectorLength
{
    /// <summary>
    /// The lanes that a block really uses, which are those of its results; null on a machine that always works on whole
    /// registers.
    /// </summary>
    public static int? Of(Block block, Target target)
    {
        if (!target.Machine.HasStridedAccess)
            return null;
        var stores = block.Instructions.Where(instruction => instruction.Register < 0);
        return stores.Min(store => store.Value.Count);
    }
}
