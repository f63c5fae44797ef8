using Twiddle.Lowering;
using Twiddle.Planning;

namespace Twiddle.Export;

/// <summary>What exported code computes.</summary>
/// <param name="Title">That, in words, without its scale.</param>
/// <param name="Name">A name for the code, should the user give none.</param>
/// <param name="Outline">The formula, unscaled. It may have transforms that are still to be broken down.</param>
internal sealed record ExportedTransform(string Title, string Name, Formula Outline)
{
    public bool TakesReals { get; init; }

    public bool GivesReals { get; init; }

    /// <summary>Whether the user has left it to the planner to choose for every transform in the outline.</summary>
    public bool IsOpen { get; init; }

    /// <summary>Null for a formula that is exported as it stands.</summary>
    public Normalizer? Normalizer { get; init; }

    /// <summary>A factor of the result that the outline leaves out, where there is no normalizer.</summary>
    public Scalar Gain { get; init; } = Scalar.One;

    /// <summary>Whether what is wanted is the outline's conjugate, as the inverse of a complex DFT is.</summary>
    public bool IsConjugated => Normalizer?.Request is { IsInverse: true, Kind: FourierKind };

    public DataLayout Input => TakesReals ? DataLayout.Real : DataLayout.Complex;

    public DataLayout Output => GivesReals ? DataLayout.Real : DataLayout.Complex;

    /// <summary>The finished formula for a machine, unscaled.</summary>
    public Formula FittedTo(Target target, RuleSet? rules)
    {
        var fit = new MachineFit(target, rules);
        var formula = IsOpen ? fit.Plan(Outline) : fit.Fit(Outline);
        return IsConjugated ? Conj(formula) : formula;
    }

    public Formula Scaled(Formula formula) =>
        Normalizer?.Request.Normalized(formula) ?? Scale(formula.Rows, Gain) * formula;
}

/// <summary>Scales one direction of a transform as the user asks.</summary>
internal sealed record Normalizer(Request Request)
{
    public Problem Problem => Request.Problem;

    private Normalization Normalization => Problem.Options.Normalization;

    private double Period => Request.Period;

    /// <summary>
    /// The factor, and the same in words. In fixed point a forward transform is always scaled, so as to fit.
    /// </summary>
    public (double Factor, string Words) ScaleFor(bool isFixedPoint)
    {
        if (Normalization == Normalization.Ortho)
            return (1 / Math.Sqrt(Period), $"scaled by 1/sqrt({Period:F0})");
        bool isScaled = Request.IsInverse
            ? Normalization == Normalization.Backward
            : isFixedPoint || Normalization == Normalization.Forward;
        return isScaled ? (1 / Period, $"scaled by 1/{Period:F0}") : (1, "unscaled");
    }
}
