using Twiddle.Rules;
using Twiddle.Study;

namespace Twiddle;

public abstract partial class Formula
{
    /// <summary>
    /// Every formula that results from using a rule once, anywhere in this one: at the root first, then from left to
    /// right. All have this formula's matrix. The list is lazy, and empty where the rule applies nowhere.
    /// </summary>
    /// <param name="rule">One of <see cref="Algorithms.RuleNames"/>.</param>
    /// <exception cref="ArgumentException">There is no such rule.</exception>
    public IEnumerable<Formula> Rewrite(string rule)
    {
        ArgumentNullException.ThrowIfNull(rule);
        return RuleBook.Find(rule).RewriteAnywhere(this);
    }

    /// <summary>
    /// The real operations on complex data of the formula as it is written. Moves, signs and factors of ±i are free; a
    /// real or imaginary factor takes 2 multiplications, an eighth root 2 and 2 additions, and any other 4 and 2. A
    /// transform that is left in the formula counts as the simplified kernels that the compiler makes of it, and so
    /// does a whole formula with real transforms.
    /// </summary>
    /// <exception cref="ArgumentException">The formula is too large to count.</exception>
    public OperationCount CountOperations() => Counting.AsWritten(this);

    /// <summary>
    /// The real operations on complex data that the formula's scalar code without fused multiply-adds carries out. That
    /// can be more than <see cref="CountOperations"/> gives, since a loop multiplies by all of its twiddles in full,
    /// even by 1.
    /// </summary>
    /// <exception cref="ArgumentException">The formula is past a limit of the compiler.</exception>
    public OperationCount CountExecutedOperations() => Counting.AsExecuted(this);

    /// <summary>The loop stages that the formula compiles to on this machine, in the order in which they run.</summary>
    /// <exception cref="ArgumentException">The formula is past a limit of the compiler.</exception>
    public IReadOnlyList<LoopStage> ListStages() => LoopStage.Of(this);

    /// <summary>Draws the data flow of a formula of up to 64 points, as the text of an SVG file.</summary>
    /// <exception cref="ArgumentException">The formula is too large to draw, or has real transforms in it.</exception>
    public string ToSvg() => Diagram.Of(this);
}
