using Twiddle.Lowering;
using Index = Twiddle.Lowering.Index;

namespace Twiddle.Prebuilt;

/// <summary>
/// Where stores run from both ends of a spectrum, the last iteration may write the middle bins twice, with values that differ in their
/// last bits. Which one stays would depend on the order of the instructions, so that iteration becomes a stage that writes them once.
/// </summary>
internal static class MeetingPoint
{
    public static Step[] Separate(Stage stage)
    {
        if (stage.Loops is not [var loop] || stage.Inner.Length == 0 || stage.Indices().Exists(index => LoopNest.IsLookedUp(index, loop)))
            return [stage];
        Stage With(Index value) => stage.Map(index => index + (value + (Index)loop * -1) * index.StrideOf(loop));
        var last = With(loop.Count - 1);
        var stores = (Port[])last.Stores.Clone();
        for (int i = 0; i < stores.Length; i++)
        {
            if (stores[i].Real is { } slot && Array.FindIndex(stores, 0, i, earlier => earlier.Real?.Offset.IsSameAs(slot.Offset) == true) >= 0)
                stores[i] = Port.Nothing;
        }
        var before = new LoopVariable(loop.Count - 1);
        return stores.AsSpan().SequenceEqual(last.Stores)
            ? [stage]
            : [With(before) with { Loops = before.Count == 1 ? [] : [before] }, last with { Loops = [], Stores = stores }];
    }
}
