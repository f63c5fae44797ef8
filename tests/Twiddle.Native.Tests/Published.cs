namespace Twiddle.Native.Tests;

/// <summary>The native library, published once for all the tests, unless TWIDDLE_NATIVE names its folder.</summary>
public sealed class Published : IDisposable
{
    /// <summary>With two cores, a publish beside other tests takes minutes.</summary>
    private const int SecondsToPublish = 900;

    private readonly TemporaryFolder folder = new();
    private readonly Lazy<string> root;

    public Published() => root = new(() => Environment.GetEnvironmentVariable("TWIDDLE_NATIVE") ?? Publish());

    public static string Clients => Repository.PathOf("tests/Twiddle.Native.Tests/Clients");

    public string PathOf(string relative)
    {
        ExternalProgram.Require(OperatingSystem.IsLinux() && ExternalProgram.IsInstalled("gcc"), "gcc on Linux");
        return Path.Combine(root.Value, relative);
    }

    /// <summary>Builds a file of Clients with what pkg-config gives for a package, and gives its path.</summary>
    public string Build(string compiler, string source, string options = "", string package = "twiddle")
    {
        ExternalProgram.Require(ExternalProgram.IsInstalled("pkg-config"), "pkgconf");
        string packages = $"{PathOf("lib/pkgconfig")}:{PathOf("lib/fftw/pkgconfig")}";
        string flags = ExternalProgram
            .Run("pkg-config", ["--cflags", "--libs", package], new() { ["PKG_CONFIG_PATH"] = packages }).Checked();
        return Compile(compiler, source, $"{options} {flags}");
    }

    /// <summary>Builds a program with Twiddle's header, but links it to Debian's FFTW.</summary>
    public string BuildForFftw(string source, bool isSingle)
    {
        string name = isSingle ? "libfftw3f" : "libfftw3";
        string libraries = $"-l:{name}_threads.so.3 -l:{name}.so.3 -lm";
        return Compile("gcc", source, $"{(isSingle ? "-DSINGLE" : "")} -I{PathOf("include")} {libraries}");
    }

    /// <summary>What a program prints, where the loader and Python find Twiddle first.</summary>
    public string Run(string program, params string[] arguments)
    {
        ExternalProgram.Require(File.Exists(program) || ExternalProgram.IsInstalled(program), program);
        using var own = new TemporaryFolder();
        var environment = new Dictionary<string, string>
        {
            ["LD_LIBRARY_PATH"] = PathOf("lib/fftw"),
            ["PYTHONPATH"] = $"{PathOf("python")}:{Clients}",
            ["PYTHONDONTWRITEBYTECODE"] = "1",
            ["OPENBLAS_NUM_THREADS"] = "1",
        };
        return ExternalProgram.Run(program, arguments, environment, own.Root).Checked();
    }

    public void Dispose() => folder.Dispose();

    private string Compile(string compiler, string source, string flags)
    {
        ExternalProgram.Require(ExternalProgram.IsInstalled(compiler), compiler);
        string program = folder.PathOf(Path.GetRandomFileName());
        string[] rest = $"-O1 -Wall -Wextra -Werror {flags}".Trim().Split(' ', StringSplitOptions.RemoveEmptyEntries);
        ExternalProgram.Run(compiler, [Path.Combine(Clients, source), "-o", program, .. rest]).Checked();
        return program;
    }

    /// <summary>Its intermediate files lie outside the checkout, where other checks are at work.</summary>
    private string Publish()
    {
        string output = folder.PathOf("published");
        string[] arguments =
        [
            "publish", Repository.PathOf("src/Twiddle.Native"), "-o", output, "--tl:off",
            "--artifacts-path", folder.PathOf("artifacts"), "--disable-build-servers", "-p:RunAnalyzers=false",
        ];
        string log = ExternalProgram.Run("dotnet", arguments, seconds: SecondsToPublish).Checked();
        Assert.DoesNotContain("warning", log, StringComparison.OrdinalIgnoreCase);
        return output;
    }
}

[CollectionDefinition(nameof(Published))]
public sealed class SharingThePublished : ICollectionFixture<Published>;
