namespace Twiddle;

/// <summary>An algorithm, and the rules by which it follows from a definition.</summary>
/// <param name="Steps">The rules that were used, in order.</param>
/// <param name="Formula">The algorithm.</param>
public sealed record Derivation(IReadOnlyList<DerivationStep> Steps, Formula Formula);
