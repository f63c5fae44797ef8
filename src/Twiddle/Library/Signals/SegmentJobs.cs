using Twiddle.Jobs;

namespace Twiddle.Signals;

/// <summary>
/// The spectrum of a windowed and padded segment: rdft(n) · I(n,length) · operand. The operand has a real weight for
/// each scalar, so complex samples come in as reals, and are packed after it.
/// </summary>
internal readonly record struct WindowedSpectrum(int Length, int FftLength, bool IsComplex) : IJob
{
    public bool TakesReals => true;

    public bool GivesReals => false;

    public bool IsOneOff => !Segmentation.LooksChosen(FftLength);

    public (int Input, int Output) Upcoming { get; init; }

    public Formula Write(JobPlanner planner)
    {
        var weights = new OperandDiagonal(0, IsComplex ? 2 * Length : Length, isReal: true);
        var samples = IsComplex ? new Pack(Length) * weights : weights;
        return planner.Dft(IsComplex, [FftLength]) * I(FftLength, Length) * samples;
    }
}

/// <summary>
/// The spectrum of a + ib, for two real segments that lie one after the other, each weighted by the operand. It is in
/// any order, with real and imaginary parts in alternate cache lines.
/// </summary>
internal readonly record struct SpectrumOfPair(int Length, Formula Passes, int Ahead) : IJob
{
    public bool TakesReals => true;

    public bool GivesReals => true;

    public bool IsOneOff => false;

    public (int Input, int Output) Upcoming => (2 * Ahead, 0);

    public Formula Write(JobPlanner planner)
    {
        var spectrum = IntoRuns(Passes.Rows, planner.Target.ScalarsPerLine) * Passes;
        var packed = new Pack(Length) * L(2 * Length, Length);
        return spectrum * I(Passes.Columns, Length) * new OperandDiagonal(0, Length, isReal: true) * packed;
    }
}

/// <summary>The way back, unscaled: the inverse, cut to the segment's length, and weighted by the operand.</summary>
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
        return samples * I(Length, FftLength) * planner.Dft(IsComplex, [FftLength], isInverse: true);
    }
}
