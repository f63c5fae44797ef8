using Twiddle.Lowering;

namespace Twiddle.Rules;

/// <summary>A rule that says how a formula is to run, and leaves its arithmetic as it is.</summary>
internal abstract class TagRule : Rule;

/// <summary>
/// A = pass(A): what stands at the ends of A is folded into its own stages, and not into its neighbours'.
/// </summary>
internal sealed class SeparatePass : TagRule
{
    public override string Name => "own-pass";

    /// <summary>Gives each factor of a product that passes a test a pass of its own.</summary>
    public static Rewriting OnFactors(Rewriting product, Func<Formula, bool> needsPass)
    {
        var factors = product.Formula is Product ? product.Formula.Operands : [];
        for (int i = 0; i < factors.Length; i++)
        {
            if (!needsPass(factors[i]))
                continue;
            factors = [.. factors[..i], OwnPass(factors[i]), .. factors[(i + 1)..]];
            product = product.Then(new SeparatePass(), Compose(factors));
        }
        return product;
    }

    public override IEnumerable<Formula> Rewrite(Formula formula) =>
        formula is Identity or Tag ? [] : [OwnPass(formula)];
}

/// <summary>A = split(A): between the stages of A, real and imaginary parts are kept apart.</summary>
internal sealed class SplitParts : TagRule
{
    public override string Name => "split-parts";

    public static Rewriting Of(Formula subject, Rewriting algorithm) => new Rewriting(subject)
        .Then(new SplitParts(), new SplitTag(subject))
        .ThenInside(algorithm, formula => new SplitTag(formula));

    public override IEnumerable<Formula> Rewrite(Formula formula) => formula is Dft ? [new SplitTag(formula)] : [];
}

/// <summary>
/// A = kernel(A): A runs as one piece of straight-line code, and not as a stage for each tiny factor.
/// </summary>
internal sealed class StraightLine : TagRule
{
    /// <summary>The JIT does not optimise a method much longer than this.</summary>
    private const int MostOperations = 2400;

    public override string Name => "straight-line";

    /// <summary>Whether a formula with no transform left in it but F(2) is short enough.</summary>
    public static bool IsSmall(Formula formula)
    {
        var count = OperationCounter.OfExpanded(formula);
        return count.Additions + count.Multiplications <= MostOperations;
    }

    public static Formula WhereSmall(Formula formula) =>
        formula is Product && IsSmall(formula) ? Kernel(formula) : formula;

    public override IEnumerable<Formula> Rewrite(Formula formula) =>
        formula is Transform { Size: <= Lowerer.LargestTaggedKernel } ? [Kernel(formula)] : [];
}
