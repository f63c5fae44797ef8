using Twiddle.Lowering;

namespace Twiddle.Kernels;

/// <summary>A stage, and the kernel of a catalog that runs it.</summary>
internal sealed record KernelMatch(
    Stage Stage,
    Vectorization Vectorization,
    StageOutline Outline,
    ShippedKernel Kernel,
    Access Loads,
    Access Stores,
    KernelWidth[] Widths)
{
    /// <summary>
    /// Of the kernels that can run a stage, the one with the fastest accesses; null if there is none.
    /// </summary>
    public static KernelMatch? Of(Stage stage, IKernelCatalog catalog, Target target)
    {
        var vectorization = Vectorization.Choose(stage, target);
        var outline = new StageOutline(stage, vectorization.IsInterleaved);
        KernelMatch? best = null;
        for (var kernel = catalog.Find(outline.Name); kernel is not null; kernel = kernel.Alternative)
        {
            if (!kernel.CanFollow(outline.Slots))
                continue;
            var loads = kernel.AccessTo(outline.Slots, 0, outline.LoadCount, vectorization);
            var stores = kernel.AccessTo(outline.Slots, outline.LoadCount, outline.Slots.Count, vectorization);
            if (best is null || (int)loads + (int)stores < (int)best.Loads + (int)best.Stores)
            {
                var widths = catalog.Widths(vectorization.IsInterleaved);
                best = new(stage, vectorization, outline, kernel, loads, stores, widths);
            }
        }
        return best;
    }
}
