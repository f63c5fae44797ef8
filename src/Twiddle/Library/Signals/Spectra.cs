using System.Numerics;

namespace Twiddle;

/// <summary>The power at each frequency.</summary>
public sealed class PowerSpectrum
{
    internal PowerSpectrum(double[] frequencies, double[] power) => (Frequencies, Power) = (frequencies, power);

    /// <summary>
    /// From zero to half the sample rate for a real signal; in the order of <see cref="Fft.Frequencies"/> for a complex
    /// one.
    /// </summary>
    public double[] Frequencies { get; }

    /// <summary>
    /// In the signal's unit squared, and for a density per hertz. For a real signal it includes the negative
    /// frequency's share.
    /// </summary>
    public double[] Power { get; }
}

/// <summary>What two signals share at each frequency.</summary>
public sealed class CrossSpectrum
{
    internal CrossSpectrum(double[] frequencies, Complex[] power) => (Frequencies, Power) = (frequencies, power);

    /// <inheritdoc cref="PowerSpectrum.Frequencies"/>
    public double[] Frequencies { get; }

    /// <summary>
    /// The average of conj(X)·Y, scaled as <see cref="PowerSpectrum.Power"/> is. Its phase is how far the second signal
    /// leads the first.
    /// </summary>
    public Complex[] Power { get; }
}

/// <summary>How far one signal is a linear filter of another, at each frequency.</summary>
public sealed class CoherenceSpectrum
{
    internal CoherenceSpectrum(double[] frequencies, double[] coherence) =>
        (Frequencies, Coherence) = (frequencies, coherence);

    /// <inheritdoc cref="PowerSpectrum.Frequencies"/>
    public double[] Frequencies { get; }

    /// <summary>|Pxy|²/(Pxx·Pyy), from 0 to 1. It is NaN where either signal has no power at all.</summary>
    public double[] Coherence { get; }
}
