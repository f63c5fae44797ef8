using Twiddle.Kernels;
using Twiddle.Planning;
using Twiddle.Rules;
using Twiddle.Study;

namespace Twiddle;

public abstract partial class Formula
{
    /// <summary>
    /// Every formula that results from using a rule once, anywhere in this one: at the root first, then from left to right.
    /// All have this formula's matrix. The list is lazy, and empty where the rule applies nowhere.
    /// </summary>
    /// <param name="rule">One of <see cref="Algorithms.RuleNames"/>.</param>
    /// <exception cref="ArgumentException">There is no such rule.</exception>
    public IEnumerable<Formula> Rewrite(string rule)
    {
        ArgumentNullException.ThrowIfNull(rule);
        return RewriteAnywhere(RuleBook.Find(rule));
    }

    /// <summary>
    /// The real operations on complex data of the formula as it is written. Moves, signs and factors of ±i are free; a real or
    /// imaginary factor takes 2 multiplications, an eighth root 2 and 2 additions, and any other 4 and 2. A transform that is
    /// left in the formula counts as the simplified kernels that the compiler makes of it, and so does a whole formula with real transforms.
    /// </summary>
    /// <exception cref="ArgumentException">The formula is too large to count.</exception>
    public OperationCount CountOperations()
    {
        static OperationCount AsCompiled(Formula formula)
        {
            var counts = OperationCounts.Of(formula);
            return new(counts.Additions, counts.Multiplications);
        }

        var complete = new Planner(Target.Of<double>()).Complete(this);
        return IsComplexLinear ? new OperationCounter(AsCompiled).Count(complete) : AsCompiled(complete);
    }

    /// <summary>The loop stages that the formula compiles to on this machine, in the order in which they run.</summary>
    /// <exception cref="ArgumentException">The formula is past a limit of the compiler.</exception>
    public IReadOnlyList<LoopStage> ListStages() => LoopStage.Of(this);

    /// <summary>Draws the data flow of a formula of up to 64 points, as the text of an SVG file.</summary>
    /// <exception cref="ArgumentException">The formula is too large to draw, or has real transforms in it.</exception>
    public string ToSvg() => Diagram.Of(this);

    private IEnumerable<Formula> RewriteAnywhere(Rule rule) => rule.Rewrite(this).Concat(
        from i in Enumerable.Range(0, this is Diagonal ? 0 : Operands.Length)
        from operand in Operands[i].RewriteAnywhere(rule)
        select WithOperands([.. Operands[..i], operand, .. Operands[(i + 1)..]]));
}
