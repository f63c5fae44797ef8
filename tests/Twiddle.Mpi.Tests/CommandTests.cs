using static Twiddle.Testing.Launcher;

namespace Twiddle.Mpi.Tests;

/// <summary><c>twiddle fft --mpi</c>, against numpy.</summary>
public sealed class CommandTests : IDisposable
{
    private const string Python = "/usr/bin/python3";

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [SkippableTheory]
    [InlineData(OpenMpi, 4, "noise(6, 5, 4) + 1j * noise(6, 5, 4)", "", "fftn(x)")]
    [InlineData(
        Mpich, 4, "noise(3, 6, 5).astype('>f4')", "--real --length 4,5,8 --norm ortho",
        "rfftn(x, (4, 5, 8), norm='ortho')")]
    [InlineData(
        OpenMpi, 3, "np.asfortranarray(noise(5, 7, 3) + 1j * noise(5, 7, 3))", "--inverse --real --axes 2,1",
        "irfftn(x, axes=(2, 1))")]
    [InlineData(Mpich, 2, "(1000 * noise(90000)).astype('i2')", "--inverse --precision single", "ifft(x).astype('c8')")]
    public void TheOutputIsNumpys(string family, int ranks, string array, string options, string expected)
    {
        Numpy($"np.save('in.npy', {array})");
        Twiddle(family, ranks, $"in.npy -o out.npy {options}").Checked();
        Numpy($"""
            x, y = np.load('in.npy'), np.load('out.npy')
            z = (lambda x: {expected})(x.astype(np.result_type(x, 'f8')))
            assert (y.shape, y.dtype) == (z.shape, z.dtype), (y.shape, y.dtype)
            assert np.linalg.norm(y - z) < 4 * np.finfo(z.dtype).eps * np.linalg.norm(z)
            """);
        Assert.Equal(["in.npy", "out.npy"], Directory.GetFiles(folder.Root).Select(Path.GetFileName).Order());
    }

    [SkippableTheory]
    [InlineData("cut.npy -o out.npy", "cut.npy: the file is truncated")]
    [InlineData("out.npy -o other.npy", "reads only NPY files")]
    [InlineData("in.npy -o out.npy --misspelt", "See 'twiddle fft --help'.")]
    [InlineData("in.npy", "give -o OUT.npy")]
    [InlineData("in.npy -o out.npy --column 1", "takes no --column")]
    [InlineData("in.npy -o out.npy --iq", "takes no --iq")]
    [InlineData("in.npy -o absent/out.npy", "its folder does not exist")]
    public void AFaultIsReportedOnceAndNothingIsWritten(string arguments, string message) =>
        AssertRefused(() => Twiddle(Mpich, 2, arguments), message);

    [SkippableFact]
    public void RanksWithDifferentCommandLinesAreRefused()
    {
        string[] both = [.. Command("in.npy -o out.npy"), ":", "-n", "1", .. Command("in.npy -o out.npy --misspelt")];
        AssertRefused(() => Run(Mpich, 1, both, folder.Root), "The ranks disagree");
    }

    /// <summary>
    /// Rank 1 may write no file past 12,000 KiB, as if its disk were full. Rank 0 has by then written its part.
    /// </summary>
    [SkippableFact]
    public void AnOutputThatOneRankCannotFinishDoesNotAppear()
    {
        string[] command = Command("in.npy -o out.npy --length 1024,1024");
        const string Limit = "trap '' XFSZ; ulimit -f 12000; DOTNET_EnableWriteXorExecute=0 exec \"$@\"";
        string[] limited = ["bash", "-c", Limit, "bash", .. command];
        string[] both = [.. command, ":", "-n", "1", .. limited];
        AssertRefused(() => Run(OpenMpi, 1, both, folder.Root), "Rank 1: Cannot write out.npy");
    }

    private static string[] Command(string arguments) =>
        [.. Tool, "fft", "--mpi", .. arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries)];

    private ProgramResult Twiddle(string family, int ranks, string arguments) =>
        Run(family, ranks, Command(arguments), folder.Root);

    private void AssertRefused(Func<ProgramResult> job, string message)
    {
        Numpy("""
            np.save('in.npy', noise(8, 8))
            open('cut.npy', 'wb').write(open('in.npy', 'rb').read()[:-1])
            open('out.npy', 'w').write('old')
            """);
        var result = job();
        Assert.Equal(2, result.ExitCode);
        string[] lines = result.Error.Split('\n');
        string only = Assert.Single(lines, line => line.StartsWith("twiddle: ", StringComparison.Ordinal));
        Assert.Contains(message, only);
        var left = Directory.GetFileSystemEntries(folder.Root).Select(Path.GetFileName).Order();
        Assert.Equal(["cut.npy", "in.npy", "out.npy"], left);
        Assert.Equal("old", File.ReadAllText(folder.PathOf("out.npy")));
    }

    private void Numpy(string script)
    {
        ExternalProgram.Require(Directory.Exists("/usr/lib/python3/dist-packages/numpy"), "numpy");
        const string Start =
            "import numpy as np\nfrom numpy.fft import *\nnp.random.seed(1)\nnoise = np.random.randn\n";
        ExternalProgram.Run(Python, ["-c", Start + script], folder: folder.Root).Checked();
    }
}
