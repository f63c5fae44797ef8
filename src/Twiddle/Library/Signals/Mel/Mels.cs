namespace Twiddle.Signals;

/// <summary>Between hertz and mels.</summary>
internal static class Mels
{
    private const double HtkFactor = 2595, HtkCorner = 700;

    /// <summary>Slaney's scale has 15 mels up to 1 kHz, and then 27 for each factor of 6.4.</summary>
    private const double SlaneyCorner = 1000, MelsToCorner = 15, MelsPerFactor = 27, Factor = 6.4;

    public static double Of(double hertz, MelScale scale) =>
        scale == MelScale.Htk ? HtkFactor * Math.Log10(1 + hertz / HtkCorner)
        : hertz < SlaneyCorner ? MelsToCorner * hertz / SlaneyCorner
        : MelsToCorner + MelsPerFactor * Math.Log(hertz / SlaneyCorner, Factor);

    public static double ToHertz(double mels, MelScale scale) =>
        scale == MelScale.Htk ? HtkCorner * (Math.Pow(10, mels / HtkFactor) - 1)
        : mels < MelsToCorner ? SlaneyCorner * mels / MelsToCorner
        : SlaneyCorner * Math.Pow(Factor, (mels - MelsToCorner) / MelsPerFactor);
}
