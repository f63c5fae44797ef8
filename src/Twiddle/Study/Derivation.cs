namespace Twiddle;

/// <summary>An algorithm, and the rules by which it follows from a definition.</summary>
/// <param name="Steps">The rules that were used, in order.</param>
/// <param name="Formula">The algorithm.</param>
public sealed record Derivation(IReadOnlyList<DerivationStep> Steps, Formula Formula)
{
    /// <summary>The further rules by which the compiler writes out the DFTs of up to 64 points that are left in the formula.</summary>
    public IReadOnlyList<DerivationStep> ListKernelSteps() => Study.KernelDerivation.Of(Formula);
}
