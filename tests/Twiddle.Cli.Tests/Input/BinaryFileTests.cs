using static Twiddle.Cli.Tests.Inputs;

namespace Twiddle.Cli.Tests;

public sealed class BinaryFileTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [SkippableFact]
    public void TheSharedWavFilesReadAsScipyReadsThem()
    {
        // Debian's scipy knows no RF64, and swaps the GUID of an extensible RIFX file. Those files have twins with the
        // same samples.
        string[] paths = [.. Directory.GetFiles(Repository.Shared("data/wav")).Where(path => !path.Contains("ulaw"))];
        double[][] expected = Scipy.Evaluate("""
            def read(path):
                rate, x = wavfile.read(path.replace('-rf64', '').replace('be-1ch-4bytes', 'le-1ch-4bytes'))
                if x.dtype.kind == 'u':
                    return [rate, *x.shape], (x - 128.0) / 128
                scaled = x if x.dtype.kind == 'f' else x / 2.0 ** (8 * x.itemsize - 1)
                return [rate, *x.shape], scaled
            """, paths.Select(path => $"*read('{path}')"));
        Assert.Equal(17, paths.Length);
        foreach (var (path, pair) in paths.Zip(expected.Chunk(2)))
        {
            var array = ReadFile(path);
            Assert.Equal(pair[0], (double[])[array.Layout.SampleRate.Value, .. array.Shape]);
            Assert.Equal(pair[1], array.Numbers);
            Assert.Equal(pair[1], Read(File.ReadAllBytes(path), isPipe: true).Numbers);
        }
        Assert.Equal([9], ReadFile(Repository.Shared("data/wav/test-8000Hz-le-1ch-1byte-ulaw.wav")).Shape);
    }

    [Theory]
    [InlineData(7, new byte[] { 0x00, 0x80, 0xFF, 0xFE }, new[] { -32124, 32124, 0, 8 })]
    [InlineData(6, new byte[] { 0x2A, 0xAA, 0x55, 0xD5 }, new[] { -32256, 32256, -8, 8 })]
    public void CompandedSamplesFollowG711(int tag, byte[] codes, int[] values) =>
        Assert.Equal(values.Select(value => value / 32768.0), Read(Wav(codes, tag, bits: 8)).Numbers);

    [Theory]
    [InlineData(0u, 0u)]
    [InlineData(0u, 36u)]
    [InlineData(0x7FFFF000u, 0x7FFFF024u)]
    [InlineData(uint.MaxValue, uint.MaxValue)]
    public void AStreamWithNoLengthIsReadToItsEnd(uint dataSize, uint fileSize)
    {
        byte[] wav = Wav([0, 0x40, 0, 0x80], dataSize: dataSize, fileSize: fileSize, extra: Chunk("odd ", [1, 2, 3]));
        Assert.Equal([0.5, -1], Read(wav, isPipe: true).Numbers);
        Assert.Equal([0.5, -1], Read(wav).Numbers);
    }

    [SkippableFact]
    public void EveryKindOfNpyReadsAsNumpyReadsIt()
    {
        string[] types = ["?", "i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8", "f2", "f4", "f8", "g", "c8", "c16", "G"];
        List<string> cases =
            [.. from type in types from order in "<>" from layout in "CF" select $"'{order}{type}', '{layout}'"];
        double[][] expected = Scipy.Evaluate("""
            def write(index, type, layout):
                x = np.arange(-9, 15).reshape(2, 3, 4) * 1.37
                kind = np.dtype(type).kind
                x = x + 1j / x.clip(1) if kind == 'c' else x if kind == 'f' else x.astype(int)
                x = x.astype(type, order=layout)
                with open(f'{index}.npy', 'wb') as file:
                    np.lib.format.write_array(file, x, (index % 3 + 1, 0))
                return x
            """, cases.Select((arguments, index) => $"write({index}, {arguments})"), folder.Root);
        for (int index = 0; index < cases.Count; index++)
        {
            var array = ReadFile(folder.PathOf($"{index}.npy"));
            Assert.Equal([2, 3, 4], array.Shape);
            Assert.True(expected[index].SequenceEqual(array.Numbers), cases[index]);
        }
    }

    [Theory]
    [InlineData("a.cu8", new byte[] { 255, 0 }, 1, -1)]
    [InlineData("a.cs8", new byte[] { 64, 128 }, 0.5, -1)]
    [InlineData("a.CS16", new byte[] { 0, 64, 0, 128 }, 0.5, -1)]
    [InlineData("a.cf32", new byte[] { 0, 0, 0, 0x3F, 0, 0, 0x80, 0xBF }, 0.5, -1)]
    public void RawIqIsKnownByItsName(string name, byte[] bytes, double real, double imaginary)
    {
        var array = Read(bytes, name: name);
        Assert.True(array.Layout.IsComplex);
        Assert.Equal([real, imaginary], array.Numbers);
        Assert.Contains("inside a frame", Recording.Of([.. bytes, 1], name: name).Notes);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ALyingFileIsRefusedBeforeMemoryIsTakenForIt(bool isPipe)
    {
        (byte[] File, string Cause)[] cases =
        [
            (Wav([], dataSize: 400_000_000), "no samples"),
            (Wav(new byte[8], extra: Chunk("LIST", [], size: 2_000_000_000)), "truncated"),
            (Wav(new byte[2], channels: 2), "no samples"),
            (Wav(new byte[8], channels: 0), "0 channels"),
            (Wav([]), "no samples"),
            (Npy("'<f8'", "2, 100000000", new byte[8]), "truncated"),
            (Npy("'<f8'", "2, 100000000", new byte[8], order: "True"), "truncated"),
            (Npy("'<f8'", "4294967296, 4294967296", new byte[8]), "shape"),
            (Npy("'<f8'", "-1,", new byte[8]), "shape"),
            (Npy("'<f8'", "3, 0", []), "no samples"),
            (Npy("'|O'", "1,", new byte[8]), "Python objects"),
            (Npy("[('a', '<f8')]", "1,", new byte[8]), "records"),
            ([0x93, .. "NUMPY"u8, 2, 0, 255, 255, 255, 127], "limit"),
            ([.. "fLaC"u8, 0, 0], "FLAC"),
            ([9, 1, 200, 3, 0, 0, 7], "--format"),
            ([], "empty"),
        ];
        foreach (var (file, cause) in cases)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            AssertRefused(() => Read(file, isPipe: isPipe), cause);
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 2 << 20);
        }
    }
}
