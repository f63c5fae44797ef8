namespace Twiddle;

/// <summary>How a convolution is computed, as the <c>method</c> of <c>scipy.signal.convolve</c>.</summary>
public enum ConvolutionMethod
{
    /// <summary>Whichever the planner's cost model finds faster for the sizes.</summary>
    Automatic,

    /// <summary>
    /// The sum of the definition. The error of each entry is relative to its own terms, and a NaN spreads no further
    /// than they do.
    /// </summary>
    Direct,

    /// <summary>By transforms: of the whole, or of blocks with overlap-save.</summary>
    Fft,
}

/// <summary>The choices for a convolution into the caller's span.</summary>
public sealed record ConvolutionOptions
{
    /// <summary>
    /// The part of a linear convolution or a correlation that is written; by default all. A circular one takes only the
    /// default.
    /// </summary>
    public ConvolutionMode Mode { get; init; }

    /// <summary>By default the faster.</summary>
    public ConvolutionMethod Method { get; init; }

    /// <summary>
    /// The most threads that one call may use, the caller's included. The result has the same bits with any number.
    /// </summary>
    public int Threads { get; init; } = 1;

    /// <summary>How hard to look for the fastest transforms. The first call with some sizes does the search.</summary>
    public Effort Effort { get; init; }

    /// <inheritdoc cref="PlanOptions.Wisdom"/>
    public Wisdom? Wisdom { get; init; }

    /// <summary>Rules of your own, which the planner weighs beside the built-in ones.</summary>
    public RuleSet? Rules { get; init; }

    internal Jobs.JobSearch Search => new(Effort, Wisdom, Rules);

    internal static ConvolutionOptions Default { get; } = new();
}
