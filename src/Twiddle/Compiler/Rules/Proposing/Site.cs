using Twiddle.Lowering;

namespace Twiddle.Rules;

/// <summary>
/// Where a transform stands, which is all that changes the best way to do it: in I(Outer) ⊗ transform ⊗ I(Inner).
/// The <paramref name="Inner"/> transforms that lie side by side are its columns.
/// </summary>
internal sealed record Site(int Outer, int Inner)
{
    /// <summary>With fewer, a last strip that is short leaves a thread idle for too long.</summary>
    private const int StripsPerThread = 2;

    /// <summary>Scratch for one of this many blocks does not count as a second array.</summary>
    private const int FewestBlocksForScratch = 10;

    public static Site Alone { get; } = new(1, 1);

    /// <summary>How many elements apart the caller's array has its neighbours.</summary>
    public int Stride { get; init; } = 1;

    /// <summary>If the columns are a strip of a wider array, how many that has.</summary>
    public int? StripOf { get; init; }

    /// <summary>How many threads will run it.</summary>
    public int Threads { get; init; } = 1;

    /// <summary>Whether it must be able to overwrite its input without a second array.</summary>
    public bool IsInPlace { get; init; }

    /// <summary>Whether the bins may stay in digit-reversed order, so that a last reversal is left out.</summary>
    public bool IsOrderFree { get; init; }

    /// <summary>
    /// How many of its inputs, and of its outputs, have their real parts together before the imaginary.
    /// </summary>
    public (int Input, int Output) Runs { get; init; } = (1, 1);

    /// <summary>How many elements apart the points of one transform lie.</summary>
    public long Pitch => (long)(StripOf ?? Inner) * Stride;

    /// <summary>The site of a part that stands inside further loops.</summary>
    public Site Within(int outer, int inner) => new((int)Math.Min((long)Outer * outer, int.MaxValue), Inner * inner)
    {
        Stride = Stride,
        Threads = Threads,
        IsInPlace = IsInPlace && (long)Outer * outer < FewestBlocksForScratch,
    };

    /// <summary>The site of what runs on some of the columns at a time.</summary>
    public Site InStrips(int width) =>
        new(1, Math.Min(width, Inner)) { StripOf = StripOf ?? Inner, Stride = Stride, Threads = Threads };

    /// <summary>Whether a proposal does what is asked here. The others are weighed only if none does.</summary>
    public bool Prefers(Rewriting proposal)
    {
        bool isKernel = proposal.Previous is null;
        if (IsOrderFree && !isKernel && proposal.Steps[0].Rule is not OrderFreeRule)
            return false;

        // Threads that share each pass hand the data from cache to cache. In strips, each keeps its own columns.
        if (Threads > 1 && Outer < Threads && Inner > 1 && !isKernel)
            return proposal.Formula is StripsTag strips && Inner / strips.Width >= StripsPerThread * Threads;
        if (!IsInPlace || isKernel)
            return true;
        return Inner > 1 && !IsOrderFree ? proposal.Formula is StripsTag : proposal.Steps[0].Rule!.WorksInPlace;
    }

    /// <summary>Whether the vectors inside a formula are short enough to be counted, with their columns.</summary>
    public bool HasRoomFor(Formula formula) =>
        Inner == 1 || formula is StripsTag || Lowerer.Widest(formula) * Inner <= int.MaxValue;

    /// <summary>What runs when a formula stands here.</summary>
    public Formula Surround(Formula formula)
    {
        var kept = IsOrderFree ? OrderFreeRule.WithoutOrder(formula) : formula;
        var inRuns = IntoRuns(kept.Rows, Runs.Output) * kept * FromRuns(kept.Columns, Runs.Input);

        // The copies of a padded part run in turn, and together may have more points than a formula can.
        int copies = Math.Min(Outer, int.MaxValue / Inner / Math.Max(inRuns.Rows, inRuns.Columns));
        return Tensor(I(Math.Max(1, copies)), inRuns, I(Inner));
    }

    /// <summary>How the arrays lie that a transform reads and writes here.</summary>
    public (DataLayout Input, DataLayout Output) LayoutsOf(Transform transform)
    {
        DataLayout Layout(bool isReal, int length) => new(
            isReal ? Arrangement.Real : Arrangement.Interleaved,
            Stride == 1 ? null : [new Dimension(Outer * length * Inner, Stride)]);

        bool takesReals = transform is RealTransform and not InverseRealDft || Runs.Input > 1;
        return (Layout(takesReals, transform.Columns), Layout(transform.GivesReals || Runs.Output > 1, transform.Rows));
    }
}
