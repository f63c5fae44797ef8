using Twiddle.Rules;

namespace Twiddle.Planning;

/// <summary>
/// Judges by a rough count of operations, without lowering anything, for plans that must be ready in a moment.
/// </summary>
internal sealed class CountingJudge(Target target) : CostJudge
{
    public override int Breadth => 1;

    public override double Cost(Transform transform, Site site, Formula candidate) => WorkOf(candidate);

    private double WorkOf(Formula formula)
    {
        double work = 0;
        switch (formula)
        {
            case Transform transform:
                return transform.Size * (KernelWork.OfPass + KernelWork.Of(transform.Size, target));
            case TensorProduct tensor:
                foreach (var term in tensor.Terms())
                    work += (double)term.Outer * term.Inner * WorkOf(term.Factor);
                return work;
            case Selection { Strided: null } or RaderProduct or RealStep:
                return formula.Rows * KernelWork.OfPass;
            default:
                foreach (var operand in formula.Operands)
                    work += WorkOf(operand);
                return formula is PassTag ? Math.Max(work, formula.Rows * KernelWork.OfPass) : work;
        }
    }
}
