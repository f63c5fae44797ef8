namespace Twiddle.Lowering;

/// <summary>What surrounds the formula that is being lowered.</summary>
internal sealed record Context(Scope Scope)
{
    /// <summary>
    /// The loops of the identities to the left of the formula, until a stage or a <see cref="Repeat"/> takes them.
    /// </summary>
    public LoopVariable[] Loops { get; init; } = [];

    /// <summary>The size of the identity to the right of the formula.</summary>
    public int Inner { get; init; } = 1;

    public bool IsConjugated { get; init; }

    public bool IsSplit { get; init; }

    /// <summary>
    /// Whether the vectors between passes may be padded. Addresses that are not plain strides would then need tables.
    /// </summary>
    public bool IsPadded { get; init; }

    public LoopOrder Order { get; init; }

    public int Processors { get; init; } = 1;
}
