using System.Text;

namespace Twiddle.Cli.Tests;

/// <summary>fft, dct, dst and convolve, on files that numpy writes and with results that numpy reads.</summary>
public sealed class TransformCommandTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [SkippableFact]
    public void TransformsEqualScipys() => AssertEqualsScipy(
        ("fft x.npy", "fft.fftn(x)"),
        ("fft z.npy --inverse --axes 0,-1 --norm ortho --threads 2", "fft.ifftn(z, axes=(0, 2), norm='ortho')"),
        ("fft z.npy --axes 1 --length 8 --norm forward --precision single",
            "fft.fft(z.astype('c8'), 8, 1, norm='forward')"),
        ("fft x.npy --real --axes 2,0 --length 4,7", "fft.rfftn(x, (4, 7), (2, 0))"),
        ("fft z.npy --real --inverse --axes 1", "fft.irfft(z, axis=1)"),
        ("fft z.npy --real --inverse --length 7", "fft.irfftn(z, (4, 5, 7))"),
        ("fft short.wav", "fft.fft(short, axis=0)"),
        ("fft short.wav --column right --length 64 --algorithm stockham", "fft.fft(short[:, 1], 64)"),
        ("dct x.npy --type 2 --norm ortho", "fft.dctn(x, 2, norm='ortho')"),
        ("dct x.npy --type 5 --axes 0", "fft.fft(np.concatenate([x, x[:0:-1]]), axis=0).real[:len(x)]"),
        ("dct z.npy --type 1 --inverse --axes 1", "fft.idct(z, 1, axis=1)"),
        ("dst short.wav --type 4 --precision single", "fft.dst(short.astype('f4'), 4, axis=0)"),
        ("dst x.npy --type 3 --inverse --axes 2 --length 9", "fft.idst(x, 3, 9)"));

    [SkippableFact]
    public void ConvolutionsEqualScipys() => AssertEqualsScipy(
        ("convolve x.npy z.npy --mode same", "signal.convolve(x, z, 'same')"),
        ("convolve x.npy x.npy --mode circular", "fft.ifftn(fft.fftn(x) ** 2).real"),
        ("convolve short.wav taps.npy --mode valid", "signal.convolve(short, taps[:, None], 'valid')"),
        ("convolve long.wav taps.npy", "signal.convolve(long, taps[:, None])"),
        ("convolve long.wav short.wav --mode same --precision single",
            "signal.fftconvolve(long, short, 'same', axes=0).astype('f4')"),
        ("convolve short.wav long.wav --mode valid --second-column 1",
            "np.stack([np.convolve(long[:, 0], s, 'valid') for s in short.T], 1)"),
        ("convolve taps.npy long.wav --mode same --second-column 2", "signal.convolve(taps, long[:, 1], 'same')"),
        ("convolve long.wav turn.npy --mode same", "signal.convolve(long, turn[:, None], 'same')"));

    [SkippableFact]
    public void AStreamOfUnknownLengthGoesToAWavFileThatScipyReads()
    {
        byte[] data = new byte[400_000];
        new Random(5).NextBytes(data);
        File.WriteAllBytes(folder.PathOf("data"), data);
        File.WriteAllText(folder.PathOf("taps.csv"), "1\n0.5\n");
        foreach (string name in new[] { "out.wav", "out.npy" })
        {
            var pipe = new Inputs.Pipe(Inputs.Wav(data, channels: 2, dataSize: uint.MaxValue));
            Tool.RunWithInput(pipe, "convolve", "-", folder.PathOf("taps.csv"), "-o", folder.PathOf(name)).Checked();
        }
        Assert.Equal("8000 True True\n", Scipy.Run("""
            rate, y = wavfile.read('out.wav')
            expected = signal.convolve(np.fromfile('data', '<i2').reshape(-1, 2) / 32768, [[1], [0.5]], method='direct')
            print(rate, np.array_equal(y, expected), np.array_equal(np.load('out.npy'), expected))
            """, folder.Root));
    }

    [Fact]
    public void AWavFilePast4GiBIsRf64()
    {
        var layout = Layout.OfAudio(2, 48000);
        byte[] header = WavHeader.Of<double>(layout, 1L << 30, mayGrow: true);
        using var signal = SignalFile.Open(new(new HollowFile(header, 16L << 30, [], isPipe: false), "long"), new());
        Assert.Equal(1L << 30, signal.Frames);
        Assert.Equal(WavHeader.Of<double>(layout, 0, mayGrow: true).Length, header.Length);
    }

    [Theory]
    [InlineData("1\n2\n3\n4\n", "fft", "re,im\n10,0\n-2,2\n-2,0\n-2,-2\n")]
    [InlineData("0.30000000000000004+5e-324j\n", "fft", "re,im\n0.30000000000000004,5E-324\n")]
    [InlineData("re,im\n1,100\n0,0\n0,0\n", "fft --real --inverse", "value\n0.25\n0.25\n0.25\n0.25\n")]
    [InlineData("=1+1,\"a,\"\"b\"\"\"\n1,2\n", "fft --real --inverse", "'=1+1,\"a,\"\"b\"\"\"\n1,2\n")]
    [InlineData("a_re,a_im,b_re,b_im\n1,2,3,4\n", "fft", "a_re,a_im,b_re,b_im\n1,2,3,4\n")]
    public void CsvGoesToStandardOutput(string input, string command, string expected)
    {
        var text = new MemoryStream(Encoding.UTF8.GetBytes(input));
        Assert.Equal(expected, Tool.RunWithInput(text, [.. command.Split(' '), "-"]).Checked());
    }

    [Fact]
    public void ExactConvolutionKeepsEveryDigit()
    {
        File.WriteAllText(folder.PathOf("a.csv"), "9007199254740993\n-1\n");
        byte[] integers = [.. BitConverter.GetBytes(long.MaxValue), .. BitConverter.GetBytes(2L)];
        File.WriteAllBytes(folder.PathOf("b.npy"), Inputs.Npy("'<i8'", "2,", integers));
        Int128 a = 9007199254740993, b = long.MaxValue;
        Assert.Equal($"value\n{a * b}\n{2 * a - b}\n-2\n", Run("convolve a.csv b.npy --exact").Checked());
        string circular = Run("convolve a.csv b.npy --exact --mode circular").Checked();
        Assert.Equal($"value\n{a * b - 2}\n{2 * a - b}\n", circular);
        Run("convolve a.csv b.npy --exact -o out.npy").Refused("64 bits", ".csv");
        File.WriteAllText(folder.PathOf("c.csv"), "3\n1.5\n");
        Run("convolve a.csv c.csv --exact").Refused("line 2", "1.5");
        Run("convolve c.csv c.csv --exact --lines 1-1 --second-lines 1-1 -o out.npy").Checked();
        Assert.Equal([9], Inputs.ReadFile(folder.PathOf("out.npy")).Numbers);
    }

    [Theory]
    [InlineData("fft absent.csv", "no such file")]
    [InlineData("fft a.csv -o out.txt", ".npy, .csv or .wav")]
    [InlineData("fft a.csv -o out.wav", "complex")]
    [InlineData("dct a.csv --type 2 -o out.wav", "--rate")]
    [InlineData("fft a.csv --axes 2", "--axes")]
    [InlineData("fft a.csv --axes 0,0", "twice")]
    [InlineData("fft a.csv --length 0", "--length")]
    [InlineData("fft a.csv --length 268435456", "limit")]
    [InlineData("fft a.csv --norm 1", "ortho")]
    [InlineData("fft a.csv --algorithm magic", "stockham")]
    [InlineData("fft a.csv --column c", "'a', 'b'")]
    [InlineData("fft a.csv --rate 0", "--rate")]
    [InlineData("dct a.csv", "--type")]
    [InlineData("dct a.csv --type 1 --length 1", "at least 2")]
    [InlineData("convolve a.csv a.csv --second-column c", "--second-column")]
    [InlineData("convolve a.csv a.csv --exact", "--column")]
    [InlineData("convolve - -", "standard input")]
    public void BadUsageIsExplainedAndWritesNothing(string command, string part)
    {
        File.WriteAllText(folder.PathOf("a.csv"), "a,b\n1,2\n3,4\n");
        Run(command).Refused(part);
        Assert.Single(Directory.GetFiles(folder.Root));
    }

    private ProgramResult Run(string command) => Tool.Run([.. command.Split(' ').Select(InFolder)]);

    private string InFolder(string word) =>
        Path.GetExtension(word) is ".npy" or ".wav" or ".csv" ? folder.PathOf(word) : word;

    private void AssertEqualsScipy(params (string Command, string Expected)[] cases)
    {
        const string SetUp = """
            rng = np.random.default_rng(11)
            x, taps = rng.normal(size=(4, 5, 6)), rng.normal(size=10)
            z, turn = x[::-1] + 1j * rng.normal(size=x.shape), taps + 1j * taps[::-1]
            short, long = (rng.integers(-32768, 32768, (n, 2)) / 32768 for n in (100, 70000))
            """;
        Scipy.Run($"""
            {SetUp}
            for name in 'x', 'z', 'taps', 'turn': np.save(name, globals()[name])
            for name in 'short', 'long': wavfile.write(name + '.wav', 8000, (globals()[name] * 32768).astype('i2'))
            """, folder.Root);
        foreach (var (index, (command, _)) in cases.Index())
            Run($"{command} -o {index}.npy").Checked();
        Assert.Equal("", Scipy.Run($"""
            {SetUp}
            for index, expected in enumerate([{string.Join(", ", cases.Select(c => c.Expected))}]):
                found = np.load(str(index) + '.npy')
                is_alike = (found.shape, found.dtype) == (expected.shape, expected.dtype)
                tolerance = 20 * np.finfo(found.dtype).eps * abs(expected).max()
                if not (is_alike and abs(found - expected).max() < tolerance):
                    print('case', index, 'differs:', found.shape, found.dtype)
            """, folder.Root));
    }
}
