namespace Twiddle;

/// <summary>One step of a derivation: by a rule, a formula was replaced by another with the same matrix.</summary>
/// <param name="Rule">The name of the rule.</param>
/// <param name="From">What was replaced, wherever it stood.</param>
/// <param name="To">What took its place.</param>
public sealed record DerivationStep(string Rule, Formula From, Formula To);
