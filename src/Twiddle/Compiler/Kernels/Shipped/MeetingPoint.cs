using Twiddle.Lowering;
using Index = Twiddle.Lowering.Index;

namespace Twiddle.Kernels;

/// <summary>
/// Where stores run from both ends of a spectrum, the last iteration may write the middle bins twice, with values that
/// differ in their last bits. Which one stays would depend on the order of the instructions, so that iteration becomes
/// a stage that writes them once.
/// </summary>
internal static class MeetingPoint
{
    public static Stage[] Separate(Stage stage) =>
        stage.Inner.Length > 0 && Array.Find(stage.Loops, loop => RunsBothWays(stage, loop)) is { } meeting
            ? Separate(stage, meeting)
            : [stage];

    private static bool RunsBothWays(Stage stage, LoopVariable loop) =>
        Array.Exists(stage.Stores, store => store.Real?.Offset.StrideOf(loop) > 0)
        && Array.Exists(stage.Stores, store => store.Real?.Offset.StrideOf(loop) < 0);

    private static Stage[] Separate(Stage stage, LoopVariable loop)
    {
        if (stage.Indices().Exists(index => index.IsLookedUpBy(loop)))
            return [stage];
        Stage With(Index value) => stage.Map(index => index + (value + (Index)loop * -1) * index.StrideOf(loop));
        var others = Array.FindAll(stage.Loops, other => other != loop);
        var last = With(loop.Count - 1) with { Loops = others };
        bool writesTwice = false;
        for (int i = 0; i < last.Stores.Length; i++)
        {
            if (last.Stores[i].Real is { } slot && Array.Exists(last.Stores[..i], earlier => Writes(earlier, slot)))
            {
                last.Stores[i] = Port.Nothing;
                writesTwice = true;
            }
        }
        if (!writesTwice)
            return [stage];
        var before = new LoopVariable(loop.Count - 1);
        var loops = before.Count == 1 ? others : Array.ConvertAll(stage.Loops, each => each == loop ? before : each);
        return [With(before) with { Loops = loops }, last];
    }

    private static bool Writes(Port store, Slot slot) => store.Real?.Offset.IsSameAs(slot.Offset) == true;
}
