using Twiddle.Lowering;

namespace Twiddle.Kernels;

/// <summary>How the lanes of a kernel's loads, or of its stores, lie in memory. The faster ways come first.</summary>
internal enum Access
{
    /// <summary>Each stream has the stride that the kernel was made for, so whole vectors are moved.</summary>
    Dense,

    /// <summary>The slots of each group are neighbours, so their vectors are transposed in registers.</summary>
    Transposed,

    /// <summary>Each lane is moved by itself.</summary>
    Apart,
}

/// <summary>What a kernel of a catalog needs of a stage, beyond the same <see cref="StageOutline.Name"/>.</summary>
/// <param name="number">Its place in the catalog.</param>
/// <param name="slots">For each slot, the digit of its stream, or <see cref="InGroup"/>.</param>
/// <param name="denseStrides">For each stream, the stride of dense data, in slots.</param>
internal sealed class ShippedKernel(int number, string slots, int[] denseStrides)
{
    /// <summary>Marks a slot that is moved together with the one before it, and so is in the same stream.</summary>
    public const char InGroup = '.';

    public int Number => number;

    public int DataStreams => denseStrides.Length;

    /// <summary>Whether its code exists only for one iteration at a time.</summary>
    public bool IsSerial { get; init; }

    /// <summary>What it owes on each column of its table, as entries with no factors; null if nothing on any.</summary>
    public TableEntry[]? Owed { get; init; }

    /// <summary>Another kernel of the same name, for other strides.</summary>
    public ShippedKernel? Alternative { get; init; }

    public int StreamOf(int slot) => slots[slot] == InGroup ? StreamOf(slot - 1) : slots[slot] - '0';

    /// <summary>The first slot of a stream.</summary>
    public int LeaderOf(int stream) => slots.IndexOf((char)('0' + stream));

    /// <summary>Whether the slots that share a stream here move together in a stage.</summary>
    public bool CanFollow(List<Slot> stageSlots)
    {
        for (int slot = 0; slot < slots.Length; slot++)
        {
            if (!stageSlots[slot].MovesWith(stageSlots[LeaderOf(StreamOf(slot))]))
                return false;
        }
        return true;
    }

    /// <summary>The fastest way to move a range of a stage's slots.</summary>
    public Access AccessTo(List<Slot> stageSlots, int first, int end, Vectorization vectorization)
    {
        bool isDense = true, hasGroups = false, areNeighbours = true;
        for (int slot = first; slot < end; slot++)
        {
            var offset = stageSlots[slot].Offset;
            int denseStride = denseStrides[StreamOf(slot)];
            isDense &= offset.StrideOf(vectorization.Loop) == denseStride * vectorization.Unit;
            if (slots[slot] != InGroup)
                continue;
            bool isNeighbour = offset.Constant == stageSlots[slot - 1].Offset.Constant + vectorization.Unit;
            bool fillsGaps = Math.Abs(denseStride) > 1;
            hasGroups = true;
            areNeighbours &= isNeighbour;
            isDense &= isNeighbour || !fillsGaps;
        }
        if (isDense)
            return Access.Dense;
        return hasGroups && areNeighbours ? Access.Transposed : Access.Apart;
    }
}
