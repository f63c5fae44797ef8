using System.Numerics;
using System.Runtime.CompilerServices;
using Twiddle;

// Uses each part of the library as a user would, and compares it with the definition. NativeAotTests publishes and runs
// it.
var random = new Random(1);
int checks = 0, failures = 0;
var search = new PlanOptions { Effort = Effort.Measure, TimeLimit = TimeSpan.FromMilliseconds(50) };

foreach (int n in new[] { 1, 2, 12, 17, 64, 87, 127, 283, 1000, 1001 })
{
    Complex[] x = Noise(n), spectrum = Dft(x), y = [.. x];
    Fft.Forward(y);
    Check($"forward {n}", spectrum, y);
    Fft.Inverse(y);
    Check($"inverse {n}", x, y);

    ComplexF[] singles = Array.ConvertAll(x, value => (ComplexF)value);
    Fft.Plan<float>(n).Forward(singles);
    Check($"float {n}", spectrum, Array.ConvertAll(singles, value => (Complex)value), 1e-6);

    double[] real = Array.ConvertAll(x, value => value.Real), imaginary = Array.ConvertAll(x, value => value.Imaginary);
    double[] cosines = [.. real];
    var bins = Fft.ForwardReal(real);
    Check($"real {n}", Dft(Widen(real))[..(n / 2 + 1)], bins);
    Check($"inverse real {n}", Widen(real), Widen(Fft.InverseReal(bins, n)));
    Dct.Forward(cosines, DctType.II);
    var dctSums = Sums(n, n, (k, j) => 2 * real[j] * double.CosPi(k * (2 * j + 1) % (4 * n) / (2.0 * n)));
    Check($"dct {n}", dctSums, Widen(cosines));
    Dct.Inverse(cosines, DctType.II);
    Check($"inverse dct {n}", Widen(real), Widen(cosines));
    Dst.Forward(cosines, DstType.IV);
    var dstSums = Sums(n, n, (k, j) => 2 * real[j] * double.SinPi((2 * k + 1) * (2 * j + 1) % (8 * n) / (4.0 * n)));
    Check($"dst {n}", dstSums, Widen(cosines));
    double[] seventh = [.. real], lapped = new double[n];
    Dst.Forward(seventh, DstType.VII);
    var seventhSums =
        Sums(n, n, (k, j) => 2 * real[j] * double.SinPi((2 * k + 1) * (j + 1) % (4 * n + 2) / (2.0 * n + 1)));
    Check($"dst7 {n}", seventhSums, Widen(seventh));
    double[] frame = [.. real, .. imaginary];
    Mdct.Forward(frame, lapped);
    var lappedSums =
        Sums(n, 2 * n, (k, j) => 2 * frame[j] * double.CosPi((2 * k + 1) * (2 * j + 1 + n) % (8 * n) / (4.0 * n)));
    Check($"mdct {n}", lappedSums, Widen(lapped));
    double[] walsh = real[..(1 << int.Log2(n))];
    WalshHadamard.Forward(walsh);
    var walshSums = Sums(walsh.Length, walsh.Length, (k, j) => int.PopCount(k & j) % 2 == 0 ? real[j] : -real[j]);
    Check($"wht {n}", walshSums, Widen(walsh));
    double[] hartley = [.. real];
    Hartley.Forward(hartley);
    var hartleySums = Array.ConvertAll(Dft(Widen(real)), bin => (Complex)(bin.Real - bin.Imaginary));
    Check($"hartley {n}", hartleySums, Widen(hartley));

    var orderFree = Fft.PlanOrderFree<double>(n);
    orderFree.Forward(x, y);
    Check($"order-free {n}", [.. Enumerable.Range(0, n).Select(slot => spectrum[orderFree.FrequencyAt(slot)])], y);
    Fft.Plan<double>(n, search).Forward(real, imaginary, real, imaginary);
    Check($"split {n}", spectrum, [.. real.Zip(imaginary, (a, b) => new Complex(a, b))]);
}

// The transform of an outer product is the outer product of the transforms.
Complex[] column = Noise(240), row = Noise(256), image = Outer(column, row);
Fft.Plan<double>([240, 256], new() { Threads = 2 }).Forward(image);
Check("two axes on two threads", Outer(Dft(column), Dft(row)), image);

Complex[] spaced = [.. row.SelectMany(value => new[] { value, Complex.NaN, Complex.NaN })], dense = new Complex[256];
Fft.Plan<double>(256, new() { InputStrides = [3] }).Forward(spaced, dense);
Check("strides", Dft(row), dense);

foreach (string name in Algorithms.Names)
{
    int length = name switch
    {
        "rader" or "split-nesting" or "winograd" => 13,
        "good-thomas" or "in-place-prime-factor" => 60,
        _ => 64,
    };
    Complex[] x = Noise(length), y = [.. x];
    Fft.Plan<double>(x.Length, new() { Algorithm = name }).Forward(y);
    Check(name, Dft(x), y);
}

var formula = Formula.Parse("(F(2) ⊗ matrix([1,2],[3,i]) ⊗ I(25)) * T(100,4) * kernel(F(100)) * L(100,5)");
Complex[] input = Noise(100), output = new Complex[100];
formula.Compile<double>().Apply(input, output);
Check("a user's formula", formula.Evaluate(input), output);

double[] first = Array.ConvertAll(Noise(700), value => value.Real), second = first[..300];
var convolutionSums = Sums(999, 300, (k, j) => k - j is >= 0 and < 700 ? first[k - j] * second[j] : 0);
Check("convolution", convolutionSums, Widen(Convolution.Linear(first, second)));
Expect("exact convolution", Convolution.Exact([2L], [1L << 62])[0] == (Int128)1 << 63);
Check("zoom", Dft(input)[10..20], ChirpZ.Zoom(input, 10, 20, 10, sampleRate: 100), 1e-12);
var cooleyTukey = Formula.Parse("(F(2) ⊗ I(4)) * T(8,4) * (I(2) ⊗ F(4)) * L(8,2)");
Expect("verifier", cooleyTukey.IsEquivalentTo(Formula.Parse("F(8)")));
Expect("export", SourceCode.Emit<double>(16, SourceLanguage.CSharp).Contains("class", StringComparison.Ordinal));

var wisdom = new Wisdom();
int bits = Fft.Plan<double>(256, new() { Effort = Effort.Measure, Wisdom = wisdom }).VectorBits;
Console.WriteLine(
    $"{checks} checks, {failures} failed; dynamic code: {RuntimeFeature.IsDynamicCodeSupported}; {bits}-bit vectors; "
    + $"timed searches: {wisdom.Count > 0}");
return failures;

float Draw() => (float)random.NextDouble() - 0.5f;

Complex[] Noise(int n) => [.. Enumerable.Range(0, n).Select(_ => new Complex(Draw(), Draw()))];

void Expect(string what, bool holds)
{
    checks++;
    failures += holds ? 0 : 1;
    if (!holds)
        Console.WriteLine($"Failed: {what}");
}

void Check(string what, Complex[] expected, Complex[] actual, double tolerance = 1e-14)
{
    double squares = expected.Zip(actual, (a, b) => Math.Pow((a - b).Magnitude, 2)).Sum();
    double error = Math.Sqrt(squares / expected.Sum(value => Math.Pow(value.Magnitude, 2)));
    Expect($"{what}, with an error of {error}", expected.Length == actual.Length && error <= tolerance);
}

static Complex[] Widen(double[] values) => Array.ConvertAll(values, value => (Complex)value);

static Complex[] Outer(Complex[] column, Complex[] row) => [.. column.SelectMany(_ => row, (a, b) => a * b)];

static Complex[] Sums(int count, int terms, Func<int, int, Complex> term) =>
[
    .. from k in Enumerable.Range(0, count)
       select Enumerable.Range(0, terms).Aggregate(Complex.Zero, (sum, j) => sum + term(k, j)),
];

static Complex Root(int n, int power) => Complex.FromPolarCoordinates(1, -2 * Math.PI * (power % n) / n);

static Complex[] Dft(Complex[] x) => Sums(x.Length, x.Length, (k, j) => x[j] * Root(x.Length, j * k));
