using Twiddle.Lowering;

namespace Twiddle.Planning;

/// <summary>
/// An array that a transform reads or writes: its layout, and the elements that a span of it must have.
/// </summary>
internal sealed record CallerArray(DataLayout Layout, int Extent)
{
    /// <summary>The same array with its real and imaginary parts in spans of their own.</summary>
    public CallerArray Split => this with { Layout = Layout with { Arrangement = Arrangement.Split } };
}

/// <summary>
/// One direction of one transform of an array. Plans, one-call methods, jobs, built plans and export all start here.
/// </summary>
internal sealed record Request(Kind Kind, Problem Problem, bool IsInverse)
{
    public CallerArray Source => IsInverse ? Bins : Samples;

    public CallerArray Result => IsInverse ? Samples : Bins;

    /// <summary>What the planner is to break down: whole transforms, unscaled.</summary>
    public Formula Outline => Kind.Outline(this);

    /// <summary>What this transform and its inverse together multiply by.</summary>
    public double Period =>
        Problem.Axes.Aggregate(1.0, (product, axis) => product * Kind.PeriodAlong(axis, Problem.Shape[axis]));

    /// <summary>Programs that were built long ago file their code under this text, so it never changes.</summary>
    public string Key
    {
        get
        {
            string scaling = Problem.Options.Normalization switch
            {
                Normalization.Backward => "backward",
                Normalization.Ortho => "ortho",
                _ => "forward",
            };
            return $"{(IsInverse ? "inverse " : "")}{Kind.Name} {Problem.Description}, norm {scaling}";
        }
    }

    private CallerArray Samples =>
        Problem.Locate(Problem.Shape, Problem.Options.InputStrides, Kind.Samples, nameof(PlanOptions.InputStrides));

    private CallerArray Bins => Problem.Locate(
        Kind.ShapeOfBins(Problem), Problem.Options.OutputStrides, Kind.Bins, nameof(PlanOptions.OutputStrides));

    /// <summary>The finished formula for this direction, unscaled and on one thread.</summary>
    public Formula Find() => Kind.Directed(Search.Find(this), IsInverse);

    /// <summary>The formula that runs: scaled, and shared among the threads that it can use.</summary>
    public Formula Plan()
    {
        var formula = Normalized(Find());
        return Shared(formula, Search.ThreadsFor(formula, Problem));
    }

    /// <summary>Scales a formula for this direction as the normalization says.</summary>
    public Formula Normalized(Formula formula)
    {
        var normalization = Problem.Options.Normalization;
        if (normalization == (IsInverse ? Normalization.Forward : Normalization.Backward))
            return formula;
        var scale = Scalar.One;
        foreach (int axis in Problem.Axes)
        {
            long gain = Kind.PeriodAlong(axis, Problem.Shape[axis]);
            scale *= Scalar.Ratio(1, gain);
            if (normalization == Normalization.Ortho)
                scale *= Scalar.Sqrt(gain);
        }

        // Inside the tags, so that it folds into the last pass.
        Formula Scaled(Formula inner) =>
            inner is ParallelTag ? inner.WithOperands([Scaled(inner.Operands[0])]) : Scale(inner.Rows, scale) * inner;
        return Scaled(formula);
    }
}
