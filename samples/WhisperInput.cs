namespace Twiddle.Samples;

/// <summary>Makes the input of the speech model Whisper: 80 log-mel bands for each 10 ms of 30 s at 16 kHz.</summary>
internal static class WhisperInput
{
    private const int Rate = 16000, Bands = 80;

    /// <summary>By band and then by frame, as the model takes it.</summary>
    public static float[] LogMel(float[] samples)
    {
        var options = new StftOptions { SampleRate = Rate, SegmentLength = 400, Overlap = 240 };
        options = options with { Convention = StftConvention.Torch };
        float[,] powers = new MelSpectrogram<float>(options, new() { Bands = Bands }).Compute(samples);

        // Whisper drops the last frame, keeps a range of 80 dB, and maps -40 dB to 0 and 0 dB to 1.
        int frames = powers.GetLength(0) - 1;
        float[] levels = [.. Enumerable.Range(0, Bands * frames).Select(i => powers[i % frames, i / frames])];
        Bins.ToDecibels<float>(levels, range: 80);
        return Array.ConvertAll(levels, level => level / 40 + 1);
    }

    public static void Run()
    {
        float[] tone = [.. Enumerable.Range(0, 30 * Rate).Select(i => (float)double.SinPi(2.0 * 440 * i / Rate) / 10)];
        float[] input = LogMel(tone);
        int frames = input.Length / Bands, loudest = Array.IndexOf(input, input.Max()) / frames;
        Console.WriteLine($"Whisper's input of {Bands} by {frames}: a tone of 440 Hz is loudest in band {loudest}");
    }
}
