namespace Twiddle.Formulas;

/// <summary>
/// A complex number in twice the precision of a double, and the summed size of the terms that went into it.
/// </summary>
internal readonly record struct PreciseComplex(DoubleDouble Real, DoubleDouble Imaginary, double Size)
{
    /// <summary>A part below this share of the terms' size is only their rounding.</summary>
    private const double Rounding = 1e-30;

    /// <summary>The parts, with any that is only the rounding of terms that cancel set to zero.</summary>
    public (DoubleDouble Real, DoubleDouble Imaginary) Cleaned => (Clean(Real), Clean(Imaginary));

    private DoubleDouble Clean(DoubleDouble part) => Math.Abs(part.High) <= Size * Rounding ? 0 : part;
}

/// <summary>Evaluates in twice the precision of a double.</summary>
internal sealed class PreciseEvaluator : Evaluator<PreciseComplex>
{
    public override PreciseComplex Constant(Scalar value) =>
        new(value.Precise.Real, value.Precise.Imaginary, value.Value.Magnitude);

    public override PreciseComplex Root(long order, long power)
    {
        var (real, imaginary) = DoubleDouble.Root(order, power);
        return new(real, imaginary, 1);
    }

    public override PreciseComplex Add(PreciseComplex a, PreciseComplex b) =>
        new(a.Real + b.Real, a.Imaginary + b.Imaginary, a.Size + b.Size);

    public override PreciseComplex Multiply(PreciseComplex a, PreciseComplex b) => new(
        a.Real * b.Real - a.Imaginary * b.Imaginary,
        a.Real * b.Imaginary + a.Imaginary * b.Real,
        a.Size * b.Size);
}
