namespace Twiddle.Samples;

/// <summary>Takes the hiss off a tone by silencing weak bins, block by block as in an audio callback.</summary>
internal static class NoiseGate
{
    public static void Run()
    {
        const int Rate = 48000, Block = 480;
        const float Threshold = 0.005f;
        var options = new StftOptions { SampleRate = Rate, SegmentLength = 1024, Overlap = 768 };
        var gate = new StftFilter<float, ComplexF>(options, bins =>
        {
            foreach (ref var bin in bins)
                bin = bin.Magnitude < Threshold ? 0 : bin;
        });

        var random = new Random(1);
        float[] tone = [.. Enumerable.Range(0, Rate).Select(i => (float)double.SinPi(2.0 * 440 * i / Rate))];
        float[] sound = Array.ConvertAll(tone, sample => sample + (random.NextSingle() - 0.5f) / 10);
        double before = Hiss(delay: 0);
        for (int start = 0; start < sound.Length; start += Block)
            gate.Process(sound.AsSpan(start, Block));
        Console.WriteLine($"Noise gate, {gate.Delay} samples late: hiss from {before:F0} to {Hiss(gate.Delay):F0} dB");

        double Hiss(int delay) =>
            10 * Math.Log10(sound.Skip(delay).Zip(tone, (heard, pure) => Math.Pow(heard - pure, 2)).Average());
    }
}
