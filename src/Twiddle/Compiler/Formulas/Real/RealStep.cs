namespace Twiddle.Formulas;

/// <summary>
/// A step of a real transform, or with "un" before its name the step back.
/// It abbreviates gathers, kernels and scatters.
/// </summary>
internal abstract class RealStep(long forwardRows, long forwardColumns, bool isInverse)
    : Formula(isInverse ? forwardColumns : forwardRows, isInverse ? forwardRows : forwardColumns)
{
    private Formula? definition;

    internal sealed override Formula Definition => definition ??= Define();

    internal sealed override bool IsComplexLinear => false;

    private protected bool IsInverse => isInverse;

    private protected abstract Formula Define();
}
