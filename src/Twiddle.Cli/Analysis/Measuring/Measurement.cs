namespace Twiddle.Cli;

/// <summary>What an analyser says of one tone. The ratios are in dB, of powers.</summary>
/// <param name="Fundamental">The frequency of the strongest tone.</param>
/// <param name="Amplitude">Its amplitude.</param>
/// <param name="Thd">Its harmonics, over the tone.</param>
/// <param name="Snr">The tone, over all but its harmonics and the offset.</param>
/// <param name="Sinad">The tone, over all but the offset.</param>
/// <param name="Sfdr">The tone, over the strongest other one.</param>
internal sealed record Measurement(
    double Fundamental, double Amplitude, double Thd, double Snr, double Sinad, double Sfdr)
{
    /// <summary>Each thing that limits what the figures mean.</summary>
    public List<string> Notes { get; } = [];
}
