using System.Text.RegularExpressions;

namespace Twiddle.Native.Tests;

/// <summary>The programs in C. Each checks its own results, and fails at the first that is wrong.</summary>
[Collection(nameof(Published))]
public class InterfaceTests(Published published)
{
    private const string Version = "fftw-3.3.10-twiddle";

    [SkippableTheory]
    [InlineData("guru.c", false, "0", "400")]
    [InlineData("guru.c", true, "1000", "400")]
    [InlineData("interface.c", false)]
    [InlineData("interface.c", true)]
    public void AProgramForFftwGetsTheDefinitionFromBoth(string source, bool isSingle, params string[] seeds)
    {
        string program = published.BuildForFftw(source, isSingle);
        using var folder = new TemporaryFolder();
        string onFftw = ExternalProgram.Run(program, seeds, folder: folder.Root).Checked();
        Assert.DoesNotContain("twiddle", onFftw, StringComparison.Ordinal);
        Assert.Contains(Version, published.Run(program, seeds), StringComparison.Ordinal);
    }

    [SkippableFact]
    public void BadArgumentsGiveNullPlans() =>
        Assert.EndsWith("plans\n", published.Run(published.Build("gcc", "fuzz.c", "-lm"), "0", "10000"));

    [SkippableTheory]
    [InlineData("signals")]
    [InlineData("threads")]
    [InlineData("fork")]
    [InlineData("memory")]
    [InlineData("memory-in-child")]
    [InlineData("shortage")]
    [InlineData("endings")]
    [InlineData("arithmetic")]
    public void TheLibraryMindsItsManners(string matter) =>
        Assert.Empty(published.Run(published.Build("gcc", "manners.c", "-lm -pthread"), matter));

    [SkippableFact]
    public void ACppProgramBuildsAsFftwsPackage()
    {
        string program = published.Build("g++", "client.cpp", "-std=c++17 -pedantic", package: "fftw3");
        Assert.Equal(Version, published.Run(program).Trim());
    }

    [SkippableTheory]
    [InlineData("LICENSE", "Twiddle")]
    [InlineData("licenses/dotnet/LICENSE.TXT", ".NET Foundation")]
    [InlineData("licenses/dotnet/THIRD-PARTY-NOTICES.TXT", "License notice")]
    public void TheLicencesOfAllThatItHoldsComeWithIt(string file, string words) =>
        Assert.Contains(words, File.ReadAllText(published.PathOf(file)), StringComparison.Ordinal);

    [SkippableFact]
    public void AFortranProgramBuilds() =>
        Assert.Empty(published.Run(published.Build("gfortran", "client.f90", "-std=f2003 -Wno-unused-parameter")));

    [SkippableFact]
    public void TheHeadersDeclareJustWhatIsExported()
    {
        static string[] Names(string text, string pattern) =>
            [.. Regex.Matches(text, pattern).Select(match => match.Groups[1].Value).Order()];
        string header = published.Run("gcc", "-E", "-P", "-std=c89", published.PathOf("include/fftw3.h"));
        string symbols = published.Run("nm", "-D", "--defined-only", published.PathOf("lib/libtwiddle.so"));
        string fortran = File.ReadAllText(published.PathOf("include/fftw3.f03"));

        string[] functions = Names(header, @"\b(fftwf?_\w+|twiddle_\w+)\(");
        Assert.Equal(functions, Names(symbols, @" T (\w+)"));
        Assert.Equal(Names(header, @"(fftwf?_\w+)\[\]"), Names(symbols, @" [^T] (\w+)"));

        // A Fortran compiler cannot see that fftw_execute changes the arrays, so FFTW's manual leaves it out.
        string[] onlyInC = ["fftw_execute", "fftwf_execute", "twiddle_last_error"];
        Assert.Equal(functions.Except(onlyInC), Names(fortran, @"(?:function|subroutine) (\w+)\("));
    }
}
