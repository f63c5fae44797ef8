using Twiddle.Kernels;
using Twiddle.Lowering;
using Twiddle.Rules;

namespace Twiddle.Study;

/// <summary>
/// The rules by which the kernel generator writes out the small DFTs that a formula leaves to it, as they are counted:
/// without FMA.
/// </summary>
internal static class KernelDerivation
{
    public static List<DerivationStep> Of(Formula formula)
    {
        var steps = new List<DerivationStep>();
        Visit(formula);
        return steps;

        void Visit(Formula node)
        {
            bool isWrittenOut = node is Dft { Size: > 2 and <= Lowerer.LargestKernel };
            if (isWrittenOut && !steps.Exists(step => step.From.Equals(node)))
            {
                var written = KernelAlgorithms.For((Dft)node, hasFma: false);
                var rule = RuleBook.All
                    .Where(rule => rule is SplitRadix or GoodThomas or DecimationInTime or ReducedPrime)
                    .First(rule => rule.Rewrite(node).Contains(written));
                steps.Add(new(rule.Name, node, written));
                Visit(written);
            }
            Array.ForEach(node.Operands, Visit);
        }
    }
}
