namespace Twiddle.Tests;

/// <summary>Self-contained builds for win-x64, under Wine.</summary>
public sealed class WindowsTests(WindowsTests.Wine wine) : IClassFixture<WindowsTests.Wine>
{
    /// <summary>They hold <see cref="CodeLifetimeTests"/>, which fail unless plans run as machine code.</summary>
    [SkippableFact]
    public void TheQuickTestsPass()
    {
        string runner = wine.Publish("tests/Twiddle.QuickRunner");
        Assert.Matches(@"\d{3} passed, 0 failed on win-x64", wine.Run(runner, typeof(WindowsTests).Assembly.Location));
    }

    [SkippableFact]
    public void TheToolsMainCommandsWork()
    {
        string tool = wine.Publish("src/Twiddle.Cli");
        string Twiddle(string command) => wine.Run(tool, command.Split());
        File.Copy(Repository.PathOf("samples/data/chord.wav"), wine.PathOf("chord.wav"));
        File.Copy(Repository.PathOf("tests/Twiddle.Cli.Tests/Recordings/Cases/tone.flac"), wine.PathOf("tone.flac"));
        File.WriteAllLines(wine.PathOf("ramp.csv"), ["1", "2", "3", "4"]);

        Assert.Contains("440", Twiddle("spectrum chord.wav --plot spectrum.png"), StringComparison.Ordinal);
        Assert.Contains("440", Twiddle("spectrum tone.flac"), StringComparison.Ordinal);
        Twiddle("spectrogram chord.wav --plot spectrogram.png");
        foreach (string picture in (string[])["spectrum.png", "spectrogram.png"])
            Assert.Equal("PNG"u8.ToArray(), File.ReadAllBytes(wine.PathOf(picture))[1..4]);
        Assert.Matches(@"10,0\s+-2,2\s+-2,0\s+-2,-2\s*$", Twiddle("fft ramp.csv"));
        Assert.Matches(@"1\s+4\s+10\s+20\s+25\s+24\s+16\s*$", Twiddle("convolve ramp.csv ramp.csv"));
        Assert.Contains("F(", Twiddle("explain 1000"), StringComparison.Ordinal);
        Twiddle("verify (F(2)(x)I(4))*T(8,4)*(I(2)(x)F(4))*L(8,2)");
        Assert.Contains("immintrin.h", Twiddle("emit 64 --lang c --machine avx2"), StringComparison.Ordinal);
        Twiddle("tune 64 --wisdom my.wisdom");
        Assert.Contains("formula:", File.ReadAllText(wine.PathOf("my.wisdom")), StringComparison.Ordinal);
    }

    /// <summary>A Windows of its own, in a temporary folder, which is started when it is first needed.</summary>
    public sealed class Wine : IDisposable
    {
        private const int PatientSeconds = 900;

        private readonly TemporaryFolder folder = new();
        private bool isStarted;

        private Dictionary<string, string> Settings => new()
        {
            ["WINEPREFIX"] = PathOf("windows"),
            ["WINEDEBUG"] = "-all",
            ["WINEDLLOVERRIDES"] = "mshtml=;winemenubuilder.exe=",
            ["DISPLAY"] = "",

            // With the JIT's double mappings, .NET dies under Wine 8 when it frees dynamic methods, whoever made them.
            ["DOTNET_EnableWriteXorExecute"] = "0",
        };

        public string PathOf(string name) => folder.PathOf(name);

        /// <summary>Builds a project, and returns the path of its program.</summary>
        public string Publish(string project)
        {
            ExternalProgram.Require(ExternalProgram.IsInstalled("wine"), "Wine");
            string name = Path.GetFileName(project);
            string[] arguments =
            [
                "publish", Repository.PathOf(project), "-r", "win-x64", "--self-contained", "-o", PathOf(name),
                "--artifacts-path", PathOf("artifacts"), "--disable-build-servers", "--tl:off",
                "-p:RunAnalyzers=false", "-p:PublishReadyToRun=false",
            ];
            ExternalProgram.Run("dotnet", arguments, seconds: PatientSeconds).Checked();
            return PathOf($"{name}/{name}.exe");
        }

        public string Run(string program, params string[] arguments)
        {
            // Its services would otherwise start for each program, and keep that program's output open.
            if (!isStarted)
                Shell("mkdir $WINEPREFIX && wineserver --persistent && wineboot --init");
            isStarted = true;
            var result = ExternalProgram.Run("wine", [program, .. arguments], Settings, folder.Root, PatientSeconds);
            return result.Checked();
        }

        public void Dispose()
        {
            if (isStarted)
                Shell("wineserver --kill; wineserver --wait");
            folder.Dispose();
        }

        private void Shell(string command) =>
            ExternalProgram.Run("sh", ["-c", $"({command}) > /dev/null 2>&1"], Settings).Checked();
    }
}
