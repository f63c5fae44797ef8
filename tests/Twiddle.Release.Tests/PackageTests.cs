using System.IO.Compression;
using System.Reflection.PortableExecutable;

namespace Twiddle.Release.Tests;

/// <summary>
/// Clones the repository by its URL, so these test what is committed; packs it; and uses the packages as a newcomer
/// would.
/// </summary>
public sealed class PackageTests(PackageTests.Release release) : IClassFixture<PackageTests.Release>
{
    /// <summary>What <see cref="BuiltWisdom"/> holds. A program has it only if it was built in.</summary>
    internal const string BuiltFormula = "(F(2) ⊗ I(6)) * T(12,6) * (I(2) ⊗ F(6)) * L(12,2)";

    private const string Right = " right on ";

    internal static string BuiltWisdom => Repository.PathOf("tests/Twiddle.Release.Tests/built.wisdom");

    [Theory]
    [InlineData("Twiddle", "lib/net10.0/Twiddle.xml")]
    [InlineData("Twiddle.Mpi", "lib/net10.0/Twiddle.Mpi.xml")]
    public void APackageHasDocsSymbolsAndAReadme(string name, string docs)
    {
        using var package = ZipFile.OpenRead(release.PackageOf(name, "nupkg"));
        using var symbols = ZipFile.OpenRead(release.PackageOf(name, "snupkg"));
        Assert.NotNull(package.GetEntry(docs));
        Assert.NotNull(package.GetEntry("README.md"));
        Assert.NotNull(package.GetEntry("LICENSE"));
        Assert.Contains(symbols.Entries, entry => entry.Name == name + ".pdb");
        using var manifest = new StreamReader(package.GetEntry(name + ".nuspec")!.Open());
        string text = manifest.ReadToEnd();
        Assert.Equal(name == "Twiddle.Mpi", text.Contains("<dependency ", StringComparison.Ordinal));
        bool pinsTwiddle = text.Contains("<dependency id=\"Twiddle\" version=\"[", StringComparison.Ordinal);
        Assert.Equal(name == "Twiddle.Mpi", pinsTwiddle);
    }

    [Fact]
    public void TheToolsPackageIsSmallPrecompiledAndNamesAllThatItBundles()
    {
        string path = Directory.GetFiles(release.Packages, "Twiddle.Cli.*-*.nupkg").Single();
        Assert.InRange(new FileInfo(path).Length, 0, 30_000_000);
        using var package = ZipFile.OpenRead(path);
        using var symbols = ZipFile.OpenRead(Path.ChangeExtension(path, "snupkg"));
        Assert.Contains(symbols.Entries, entry => entry.Name == "Twiddle.Cli.pdb");
        string[] documents =
        [
            "/Twiddle.Cli.xml", "README.md", "/LGPL-2.1.txt", "/font/LICENSE.txt", "/SOUNDFLOW-THIRD-PARTY-NOTICES.txt",
        ];
        foreach (string name in documents)
            Assert.Contains(package.Entries, entry => entry.FullName.EndsWith(name, StringComparison.Ordinal));
        var skia = package.Entries.Where(entry => entry.FullName.Contains("/SkiaSharp.NativeAssets"));
        Assert.Contains(skia, entry => entry.Name == "THIRD-PARTY-NOTICES.txt");

        var noticesFile = package.Entries.Single(entry => entry.Name == "THIRD-PARTY-NOTICES.md");
        using var reader = new StreamReader(noticesFile.Open());
        string notices = reader.ReadToEnd();
        Assert.Contains("LAME 3.100", notices, StringComparison.Ordinal);
        var nuspec = package.Entries.Single(entry => Path.GetExtension(entry.Name) == ".nuspec");
        using var manifest = new StreamReader(nuspec.Open());
        Assert.Contains("MIT AND LGPL-2.1-or-later", manifest.ReadToEnd(), StringComparison.Ordinal);
        var bundled = package.Entries
            .Where(entry => Path.GetExtension(entry.Name) is ".dll" or ".so" or ".dylib" or ".ttf")
            .Where(entry => !entry.Name.StartsWith("Twiddle.", StringComparison.Ordinal))
            .Select(entry => Path.GetFileNameWithoutExtension(entry.Name))
            .Select(name => name.StartsWith("lib", StringComparison.Ordinal) ? name[3..] : name);
        Assert.All(bundled, name => Assert.Contains($"`{name}`", notices, StringComparison.Ordinal));

        var library = new MemoryStream();
        package.Entries.Single(entry => entry.Name == "Twiddle.dll").Open().CopyTo(library);
        library.Position = 0;
        Assert.NotEqual(0, new PEHeaders(library).CorHeader!.ManagedNativeHeaderDirectory.Size);
    }

    [Fact]
    public void TheToolInstallsFindsTheChordAndDecodesByItself()
    {
        string tools = release.Folder.PathOf("tools"), plot = release.Folder.PathOf("chord.png");
        release.Dotnet("tool", "install", "Twiddle.Cli", "--tool-path", tools, "--source", release.Packages);
        string twiddle = Path.Combine(tools, "twiddle"), chord = Repository.PathOf("samples/data/chord.wav");
        string peaks = ExternalProgram.Run(twiddle, ["spectrum", chord, "--plot", plot]).Checked();
        Assert.Contains("Hz", peaks, StringComparison.Ordinal);
        Assert.Equal("PNG"u8.ToArray(), File.ReadAllBytes(plot)[1..4]);

        // With this search path there is no ffmpeg.
        string opus = Repository.PathOf("tests/Twiddle.Cli.Tests/Recordings/Cases/tone.opus");
        var decoded = ExternalProgram.Run(twiddle, ["spectrum", opus], new() { ["PATH"] = tools });
        Assert.Contains("440", decoded.Checked(), StringComparison.Ordinal);
    }

    [Fact]
    public void ANewProgramRunsPrecompiledWithItsBuiltPlans()
    {
        string project = release.NewProgram("plain"), output = Path.Combine(project, "bin/Release/net10.0");
        string program = Path.Combine(output, "plain.dll"), compiled = release.Folder.PathOf("compiled.txt");
        release.Dotnet("build", project, "-c", "Release");
        Dictionary<string, string> listing = new()
        {
            ["DOTNET_JitDisasmSummary"] = "1",
            ["DOTNET_JitStdOutFile"] = compiled,
        };
        AssertRightWithBuiltPlans(ExternalProgram.Run("dotnet", [program], listing).Checked());

        // A method that was precompiled is never compiled at the JIT's first tier.
        string[] first = [.. File.ReadLines(compiled).Where(line => line.Contains("Tier0", StringComparison.Ordinal))];
        Assert.Contains(first, line => line.Contains("Program:", StringComparison.Ordinal));
        Assert.DoesNotContain(first, line => line.Contains("Twiddle.Planning.Planner:", StringComparison.Ordinal));

        if (!System.Runtime.Intrinsics.X86.Avx2.IsSupported)
            return;
        string narrow = ExternalProgram.Run("dotnet", [program], new() { ["DOTNET_EnableAVX2"] = "0" }).Checked();
        Assert.Contains($"{Right}X64 with 128-bit vectors", narrow, StringComparison.Ordinal);
        Assert.DoesNotContain(BuiltFormula, narrow, StringComparison.Ordinal);
    }

    [Fact]
    public void TheBuildStepRunsOnlyAfterAChangeAndNamesABadItem()
    {
        string project = release.NewProgram("changing"), file = Path.Combine(project, "changing.csproj");
        string[] step = ["msbuild", project, "-t:AddTwiddlePlans", "-p:TwiddleMachine=sse2"];
        DateTime Build(params string[] more)
        {
            release.Dotnet([.. step, .. more]);
            return File.GetLastWriteTimeUtc(Path.Combine(project, "obj/Debug/net10.0/TwiddlePlans.g.cs"));
        }

        Directory.CreateDirectory(Path.Combine(project, "obj/Debug/net10.0"));
        var first = Build("-restore");
        Assert.Equal(first, Build());
        File.AppendAllText(Path.Combine(project, "built.wisdom"), "# Tuned again.\n");
        Assert.NotEqual(first, Build());

        File.WriteAllText(file, File.ReadAllText(file).Replace("45;134", "45;13.4", StringComparison.Ordinal));
        var refused = ExternalProgram.Run("dotnet", step);
        Assert.NotEqual(0, refused.ExitCode);
        Assert.Contains("error TWIDDLE1: TwiddlePlan \"13.4\"", refused.Output, StringComparison.Ordinal);
    }

    [SkippableFact]
    public async Task ANewProgramRunsInTheBrowser()
    {
        ExternalProgram.Require(ExternalProgram.IsInstalled("chromium"), "Chromium");
        string project = release.NewProgram("browser", "Microsoft.NET.Sdk.WebAssembly");
        Directory.CreateDirectory(Path.Combine(project, "wwwroot"));
        File.Copy(Repository.PathOf("samples/Browser/wwwroot/index.html"), Path.Combine(project, "wwwroot/index.html"));
        Task<string> Open(string site)
        {
            release.Dotnet("publish", project, "-o", site, "-p:PublishTrimmed=false", "-p:CompressionEnabled=false");
            return Browser.ConsoleOf(release.Folder.PathOf($"{site}/wwwroot"));
        }

        string sweep = await Open("sweep");
        AssertRightWithBuiltPlans(sweep);
        Assert.Contains($"{Right}Wasm with 128-bit vectors", sweep, StringComparison.Ordinal);

        string sampleSource = File.ReadAllText(Repository.PathOf("samples/Browser/Program.cs"));
        File.WriteAllText(Path.Combine(project, "Program.cs"), sampleSource);
        string sample = await Open("sample");
        Assert.Contains("440 Hz, with an amplitude of 1.000000", sample, StringComparison.Ordinal);
        Assert.Contains("Exit status 0", sample, StringComparison.Ordinal);
    }

    [SkippableFact]
    public void TheManualsProgramForMpiRunsFromItsPackage()
    {
        string manual = File.ReadAllText(Repository.PathOf("docs/mpi.md"));
        string project = release.NewProject("ranks", "Twiddle.Mpi"), built = release.Folder.PathOf("ranks-built");
        File.WriteAllText(Path.Combine(project, "Program.cs"), manual.Split("```cs\n")[1].Split("```")[0]);
        release.Dotnet("build", project, "-o", built);
        var result = Launcher.Run(Launcher.OpenMpi, ranks: 2, ["dotnet", Path.Combine(built, "ranks.dll")]);
        // Open MPI gives a rank a terminal, to which .NET first writes a control sequence.
        Assert.EndsWith($"{256 * 256 * 256}", result.Checked().Trim(), StringComparison.Ordinal);
    }

    [SkippableFact]
    public void ANewProgramRunsUnderNativeAot()
    {
        bool hasCompiler = ExternalProgram.IsInstalled("clang") || ExternalProgram.IsInstalled("gcc");
        ExternalProgram.Require(OperatingSystem.IsLinux() && hasCompiler, "a C compiler on Linux");
        string native = release.Folder.PathOf("native");
        string log = release.Dotnet("publish", release.NewProgram("aot"), "-p:PublishAot=true", "-o", native);
        Assert.DoesNotContain("warning", log, StringComparison.OrdinalIgnoreCase);
        string Run(string setting) =>
            ExternalProgram.Run($"{native}/aot", [], new() { ["TWIDDLE_MACHINE_CODE"] = setting }).Checked();
        AssertRightWithBuiltPlans(Run("0"));

        // The binary is for the baseline, so its built plans are narrower than what it compiles for this processor.
        if (System.Runtime.Intrinsics.X86.Avx2.IsSupported)
            Assert.DoesNotContain(BuiltFormula, Run("1"), StringComparison.Ordinal);
    }

    [SkippableFact]
    public void ANewProgramRunsOnNeon()
    {
        const string Libraries = "/usr/aarch64-linux-gnu";
        bool canEmulate = ExternalProgram.IsInstalled("qemu-aarch64") && File.Exists($"{Libraries}/lib/libstdc++.so.6");
        ExternalProgram.Require(canEmulate, "qemu-user and the Arm64 C++ library");
        string arm = release.Folder.PathOf("arm64");
        release.Dotnet("publish", release.NewProgram("neon"), "-r", "linux-arm64", "--self-contained", "-o", arm);

        // The emulator cannot follow code that is written through one mapping and run through another.
        Dictionary<string, string> oneMapping = new() { ["DOTNET_EnableWriteXorExecute"] = "0" };
        string[] arguments = ["-cpu", "cortex-a72", "-L", Libraries, Path.Combine(arm, "neon")];
        var result = ExternalProgram.Run("qemu-aarch64", arguments, oneMapping);
        Assert.Contains($"{Right}Arm64 with 128-bit vectors", result.Checked(), StringComparison.Ordinal);
        AssertRightWithBuiltPlans(result.Output);
    }

    private static void AssertRightWithBuiltPlans(string output)
    {
        Assert.True(output.Contains(Right, StringComparison.Ordinal), output);
        Assert.Contains(BuiltFormula, output, StringComparison.Ordinal);
    }

    public sealed class Release : IDisposable
    {
        private const string PlainSdk = "Microsoft.NET.Sdk";

        // A version of its own, so that no package of an earlier run is taken from the cache.
        private readonly string version = $"1.0.{Random.Shared.Next(1, 65535)}";

        public Release()
        {
            string url = new Uri(Repository.Root).AbsoluteUri, clone = Folder.PathOf("clone");
            ExternalProgram.Run("git", ["-c", "safe.directory=*", "clone", "--quiet", url, clone]).Checked();
            foreach (string project in (string[])["Twiddle.Cli", "Twiddle.Mpi", "Twiddle"])
            {
                string source = Folder.PathOf($"clone/src/{project}");
                Dotnet("pack", source, "-o", Packages, $"-p:Version={version}", "-p:RunAnalyzers=false");
            }
        }

        internal TemporaryFolder Folder { get; } = new();

        public string Packages => Folder.PathOf("packages");

        public string PackageOf(string name, string extension) =>
            Path.Combine(Packages, $"{name}.{version}.{extension}");

        public string Dotnet(params string[] arguments) =>
            ExternalProgram.Run("dotnet", arguments, folder: Folder.Root, seconds: 600).Checked();

        /// <summary>
        /// A console project outside the checkout, with the sweep as its source, Twiddle from the package and a few
        /// built plans.
        /// </summary>
        public string NewProgram(string name, string sdk = PlainSdk)
        {
            string project = NewProject(name, "Twiddle", sdk, """
                <TwiddlePlan Include="12" Wisdom="built.wisdom" />
                <TwiddlePlan Include="45;134" Precision="single" />
                <TwiddlePlan Include="1000" Kind="real" Precision="single" Axes="0;" />
                """);
            string[] sources = ["Twiddle.Sweep/Program.cs", "Reference/PreciseDft.cs", "Reference/Definitions.cs"];
            foreach (string source in sources)
                File.Copy(Repository.PathOf($"tests/{source}"), Path.Combine(project, Path.GetFileName(source)));
            File.Copy(BuiltWisdom, Path.Combine(project, "built.wisdom"));
            return project;
        }

        /// <summary>The folder of a console project with no source yet, which uses one of the packages.</summary>
        public string NewProject(string name, string package, string sdk = PlainSdk, string items = "")
        {
            string project = Directory.CreateDirectory(Folder.PathOf(name)).FullName;
            File.WriteAllText(Path.Combine(project, $"{name}.csproj"), $"""
                <Project Sdk="{sdk}">
                  <PropertyGroup>
                    <OutputType>Exe</OutputType>
                    <TargetFramework>net10.0</TargetFramework>
                    <ImplicitUsings>enable</ImplicitUsings>
                    <InvariantGlobalization>true</InvariantGlobalization>
                    <NuGetAudit>false</NuGetAudit>
                    <RestoreAdditionalProjectSources>{Packages}</RestoreAdditionalProjectSources>
                  </PropertyGroup>
                  <ItemGroup>
                    <PackageReference Include="{package}" Version="{version}" />
                    {items}
                  </ItemGroup>
                </Project>
                """);
            return project;
        }

        public void Dispose()
        {
            string home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
            string cache = Environment.GetEnvironmentVariable("NUGET_PACKAGES") ?? $"{home}/.nuget/packages";
            foreach (string package in (string[])["twiddle", "twiddle.mpi"])
            {
                if (new DirectoryInfo(Path.Combine(cache, package, version)) is { Exists: true } restored)
                    restored.Delete(recursive: true);
            }
            Folder.Dispose();
        }
    }
}
