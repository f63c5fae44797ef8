using Twiddle.Lowering;
using Twiddle.Rules;

namespace Twiddle.Planning;

/// <summary>What the planner is asked for: a formula of whole transforms, between dense arrays.</summary>
/// <param name="Kind">A word for the transform. Wisdom is filed under it, so it never changes.</param>
/// <param name="Formula">The transforms.</param>
/// <param name="Input">The input's arrangement.</param>
/// <param name="Output">The output's arrangement.</param>
internal sealed record Request(string Kind, Formula Formula, Arrangement Input, Arrangement Output)
{
    /// <summary>
    /// A formula from outside may have vectors this many times as long as the transform's, and a few points more.
    /// </summary>
    private const double MostGrowth = 64, SparePoints = 1 << 16;

    /// <summary>Whether a digit reversal at the end of the formula will be left out.</summary>
    public bool IsOrderFree { get; init; }

    /// <summary>
    /// How far a formula's output is from that of the default plan, on a random input, relative to the
    /// size of that output.
    /// </summary>
    public double DistanceTo(Formula other, Target target)
    {
        double widestAllowed = MostGrowth * Math.Max(Formula.Rows, Formula.Columns) + SparePoints;
        if (other.Rows != Formula.Rows || other.Columns != Formula.Columns || Lowerer.Widest(other) > widestAllowed)
            return double.PositiveInfinity;
        var input = new DataLayout(Input);
        var output = new DataLayout(Output);
        var known = Compiler.Compile(new Planner(target).Fit(Formula, Site.Alone), target, input, output);
        var tried = Compiler.Compile(other, target, input, output);
        return new TrialArrays(Formula, input, output, target).Difference(tried, known);
    }
}
