using Twiddle.Jobs;

namespace Twiddle.Signals;

/// <summary>What is stored of each bin.</summary>
internal enum BinForm
{
    Complex,

    /// <summary>Its squared magnitude.</summary>
    Power,

    /// <summary>That, added to the second operand.</summary>
    SumOfPowers,
}

/// <summary>
/// The spectrum of a windowed and padded segment: rdft(n) · I(n,length) · operand. The operand has a real weight for
/// each scalar, so complex samples come in as reals, and are packed after it.
/// </summary>
internal readonly record struct WindowedSpectrum(int Length, int FftLength, bool IsComplex, BinForm Form) : IJob
{
    public bool TakesReals => true;

    public bool GivesReals => Form != BinForm.Complex;

    public bool IsOneOff => !Segmentation.LooksChosen(FftLength);

    public (int Input, int Output) Upcoming { get; init; }

    public Formula Write(JobPlanner planner)
    {
        var weights = new OperandDiagonal(0, IsComplex ? 2 * Length : Length, isReal: true);
        var samples = IsComplex ? new Pack(Length) * weights : weights;
        return InForm(planner.Dft(IsComplex, [FftLength]) * I(FftLength, Length) * samples, Form);
    }

    public static Formula InForm(Formula bins, BinForm form) => form switch
    {
        BinForm.Complex => bins,
        BinForm.Power => new SquaredMagnitude(bins.Rows) * bins,
        _ => new Accumulation(1, bins.Rows) * InForm(bins, BinForm.Power),
    };
}

/// <summary>
/// The spectrum of a + ib, for two real segments that lie one after the other, each weighted by the operand. It is in
/// any order. Complex bins have their real and imaginary parts in alternate cache lines.
/// </summary>
internal readonly record struct SpectrumOfPair(int Length, Formula Passes, BinForm Form, int Ahead) : IJob
{
    public bool TakesReals => true;

    public bool GivesReals => true;

    public bool IsOneOff => false;

    public (int Input, int Output) Upcoming => (2 * Ahead, 0);

    public Formula Write(JobPlanner planner)
    {
        var spectrum = Form == BinForm.Complex
            ? IntoRuns(Passes.Rows, planner.Target.ScalarsPerLine) * Passes
            : WindowedSpectrum.InForm(Passes, Form);
        var packed = new Pack(Length) * L(2 * Length, Length);
        return spectrum * I(Passes.Columns, Length) * new OperandDiagonal(0, Length, isReal: true) * packed;
    }
}

/// <summary>
/// The way back, unscaled: the inverse, cut to the segment's length, weighted by the first operand and added to the
/// second.
/// </summary>
internal readonly record struct WindowedSegment(int Length, int FftLength, bool IsComplex) : IJob
{
    public bool TakesReals => false;

    public bool GivesReals => true;

    public bool IsOneOff => !Segmentation.LooksChosen(FftLength);

    public (int Input, int Output) Upcoming { get; init; }

    public Formula Write(JobPlanner planner)
    {
        var weights = new OperandDiagonal(0, IsComplex ? 2 * Length : Length, isReal: true);
        var samples = IsComplex ? weights * new Unpack(Length) : weights;
        var sums = new Accumulation(1, samples.Rows) * samples;
        return sums * I(Length, FftLength) * planner.Dft(IsComplex, [FftLength], isInverse: true);
    }
}
