using Twiddle.Samples;

Dictionary<string, Action> samples = new()
{
    ["derivative"] = SpectralDerivative.Run,
    ["low-pass"] = LowPassFilter.Run,
    ["noise-gate"] = NoiseGate.Run,
    ["poisson"] = PoissonSolver.Run,
    ["whisper"] = WhisperInput.Run,
};

if (!args.All(samples.ContainsKey))
{
    Console.Error.WriteLine($"The samples are {string.Join(", ", samples.Keys)}.");
    return 2;
}
foreach (string name in args.Length > 0 ? args : [.. samples.Keys])
    samples[name]();
return 0;
