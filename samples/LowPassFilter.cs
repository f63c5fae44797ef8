namespace Twiddle.Samples;

/// <summary>
/// Takes a 5 kHz whistle out of a 440 Hz tone with a windowed-sinc filter, block by block as in an audio callback.
/// </summary>
internal static class LowPassFilter
{
    public static void Run()
    {
        const double Rate = 48000, Cutoff = 2000;
        const int Taps = 255, Delay = Taps / 2, Block = 480;
        double[] taps = Window.Kaiser(beta: 12).Symmetric(Taps);
        const double Band = 2 * Cutoff / Rate;
        for (int i = 0; i < Taps; i++)
            taps[i] *= i == Delay ? Band : double.SinPi(Band * (i - Delay)) / (Math.PI * (i - Delay));

        static double Tone(double hertz, int sample) => double.SinPi(2 * hertz * sample / Rate);
        double[] sound = [.. Enumerable.Range(0, 100 * Block).Select(i => Tone(440, i) + Tone(5000, i))];
        var filter = new FirFilter<double>(taps);
        for (int start = 0; start < sound.Length; start += Block)
            filter.Process(sound.AsSpan(start, Block));

        // Once the filter has filled, what is left is the tone, late by half the taps.
        double error = Enumerable.Range(Taps, sound.Length - Taps).Max(i => Math.Abs(sound[i] - Tone(440, i - Delay)));
        Console.WriteLine($"Low-pass filter of {Taps} taps, largest error: {error:0.0e0}");
    }
}
