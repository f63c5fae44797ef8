using Twiddle.Jobs;
using Twiddle.Rules;

namespace Twiddle.Signals;

/// <summary>
/// The spectrum of a windowed and padded segment: rdft(n) · I(n,length) · operand. The operand has a real weight for
/// each scalar, so complex samples come in as reals, and are packed after it.
/// </summary>
internal readonly record struct WindowedSpectrum(int Length, int FftLength, bool IsComplex) : IJobFormula
{
    public bool TakesReals => true;

    public bool GivesReals => false;

    public (int Input, int Output) Upcoming { get; init; }

    public Formula Write(Target target) => IsComplex
        ? F(FftLength) * I(FftLength, Length) * new Pack(Length) * new OperandDiagonal(0, 2 * Length, isReal: true)
        : new RealDft(FftLength) * I(FftLength, Length) * new OperandDiagonal(0, Length, isReal: true);
}

/// <summary>
/// The spectrum of a + ib, for two real segments that lie one after the other, each weighted by the operand. It is in
/// the order of a tree, with real and imaginary parts in alternate cache lines.
/// </summary>
internal readonly record struct SpectrumOfPair(int Length, int FftLength, int Hop) : IJobFormula
{
    public bool TakesReals => true;

    public bool GivesReals => true;

    public bool IsPlanned => true;

    public (int Input, int Output) Upcoming => (2 * Hop, 0);

    public Formula Write(Target target)
    {
        var tree = new OrderFreeTree(FftLength, isComplex: true, target);
        var spectrum = tree.Spectrum(run: target.ScalarsPerLine, Scalar.One);
        var packed = new Pack(Length) * L(2 * Length, Length);
        return spectrum * I(FftLength, Length) * new OperandDiagonal(0, Length, isReal: true) * packed;
    }
}

/// <summary>The way back, unscaled: the inverse, cut to the segment's length, and weighted by the operand.</summary>
internal readonly record struct WindowedSegment(int Length, int FftLength, bool IsComplex) : IJobFormula
{
    public bool TakesReals => false;

    public bool GivesReals => true;

    public (int Input, int Output) Upcoming { get; init; }

    public Formula Write(Target target) => IsComplex
        ? new OperandDiagonal(0, 2 * Length, isReal: true) * new Unpack(Length) * I(Length, FftLength)
            * Conj(F(FftLength))
        : new OperandDiagonal(0, Length, isReal: true) * I(Length, FftLength) * new InverseRealDft(FftLength);
}
