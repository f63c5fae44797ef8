// A user's program: it checks each kind of plan against its definition through the public API, for tests that need a
// process of their own. It prints the widest vectors that the plans used, and a digest of every result's bits.
using System.Numerics;
using System.Runtime.InteropServices;
using Twiddle;
using Twiddle.Reference;

var (random, widest, checks, digest) = (new Random(1), 0, 0, 0UL);

foreach (int n in (int[])[1, 2, 7, 12, 16, 45, 64, 100, 127, 134, 256, 1000, 1019, 4096, 20_000])
{
    var signal = new Complex[n];
    for (int i = 0; i < n; i++)
        signal[i] = new(random.NextSingle() - 0.5f, random.NextSingle() - 0.5f);
    double[] samples = Array.ConvertAll(signal, value => value.Real);
    Complex[] reals = Array.ConvertAll(samples, value => (Complex)value);
    Complex[] spectrum = Definitions.Dft(signal), halves = Definitions.Dft(reals)[..(n / 2 + 1)];

    Complex[] wide = [.. signal];
    Used(Fft.Plan<double>(n)).Forward(wide);
    Check($"complex {n}", spectrum, wide, 1e-15);
    ComplexF[] narrow = Array.ConvertAll(spectrum, value => (ComplexF)value);
    Used(Fft.Plan<float>(n)).Inverse(narrow);
    Check($"inverse float {n}", signal, Array.ConvertAll(narrow, value => (Complex)value), 5e-7);
    if (n % 4 != 0 || n == 256)
    {
        Fft.Inverse(wide);
        Check($"one call {n}", signal, wide, 1.5e-15);
    }

    narrow = new ComplexF[n / 2 + 1];
    Used(Fft.PlanReal<float>(n)).Forward(Array.ConvertAll(samples, value => (float)value), narrow);
    Check($"real float {n}", halves, Array.ConvertAll(narrow, value => (Complex)value), 5e-7);
    if (n is 12 or 45 or 256 or 1000)
    {
        Check($"inverse real {n}", reals, Array.ConvertAll(Fft.InverseReal(halves, n), value => (Complex)value), 1e-15);
        int type = 1 + checks % 4;
        Used(Dct.Plan<double>(n, (DctType)type)).Forward(samples);
        var cosines = Definitions.Along("dct", type, reals, Normalization.Backward);
        Check($"DCT-{type} {n}", cosines, Array.ConvertAll(samples, value => (Complex)value), 1e-15);
    }
}

// Jobs have kernels with operands, and vector loops of their own.
Complex[] block = [.. Enumerable.Range(0, 256).Select(_ => new Complex(random.NextSingle(), random.NextSingle()))];
var delay = new Complex[block.Length];
delay[1] = 1;
Check("circular convolution", [block[^1], .. block[..^1]], Convolution.Circular(block, delay), 2e-15);
Check("zoom", Definitions.Dft(block)[..64], ChirpZ.Zoom(block, 0, 64, 64, sampleRate: block.Length), 1e-14);
ComplexF[] singles = Array.ConvertAll(block, value => (ComplexF)value);
singles = Convolution.Circular(singles, Array.ConvertAll(delay, value => (ComplexF)value));
Check("float convolution", [block[^1], .. block[..^1]], Array.ConvertAll(singles, value => (Complex)value), 1e-6);

var image = new Complex[250 * 256];
image[3 * 256 + 5] = 1;
Used(Fft.Plan<double>([250, 256], new() { Threads = 2 })).Forward(image);
var turns = Enumerable.Range(0, image.Length).Select(k => 3 * (k / 256) % 250 / 250.0 + 5 * k % 256 / 256.0);
Check("250×256", [.. turns.Select(turn => Complex.FromPolarCoordinates(1, -2 * Math.PI * turn))], image, 2e-15);

Console.WriteLine($"The plan for 12 points: {Fft.Plan<double>(12)}");
var architecture = RuntimeInformation.ProcessArchitecture;
Console.WriteLine($"{checks} right on {architecture} with {widest}-bit vectors; digest {digest:x}");

TPlan Used<TPlan>(TPlan plan)
{
    int bits = (plan as TransformPlan<double>)?.VectorBits ?? (plan as TransformPlan<float>)!.VectorBits;
    widest = Math.Max(widest, bits);
    return plan;
}

void Check(string name, Complex[] expected, Complex[] actual, double tolerance)
{
    double error = PreciseDft.Error(Array.ConvertAll(expected, value => (Wide)value), actual);
    if (!(error <= tolerance))
        throw new InvalidOperationException($"{name} is off by {error}.");
    foreach (byte part in MemoryMarshal.AsBytes(actual.AsSpan()))
        digest = digest * 1_000_003 + part;
    checks++;
}
