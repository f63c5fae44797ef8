using System.Globalization;
using System.Text.RegularExpressions;

namespace Twiddle.Native.Tests;

/// <summary>Debian's programs, unchanged, on Twiddle.</summary>
[Collection(nameof(Published))]
public class ClientTests(Published published)
{
    [SkippableFact]
    public void OctavePassesItsOwnTests()
    {
        const string Script = """
            assert(strfind(version("-fftw"), "twiddle"));
            files = {"corefcn/fft.cc-tst", "corefcn/fft2.cc-tst", "dldfcn/fftw.cc-tst"};
            built_in = fullfile(__octave_config_info__("octtestsdir"), "libinterp", files);
            for name = [built_in, {"fftconv", "fftfilt", "freqz", "interpft", "periodogram"}]
              [passed, all] = test(name{1}, "quiet", stdout);
              assert(passed == all && all > 0, name{1});
            end
            disp("All passed.");
            """;
        Assert.Contains("All passed.", published.Run("octave-cli", "--norc", "--no-history", "--eval", Script));
    }

    [SkippableFact]
    public void TheBackendPyfftwAndAubioAgreeWithScipy() =>
        Assert.Matches(@"\n\d+ passed in", Pytest(Path.Combine(Published.Clients, "test_backend.py")));

    [SkippableFact]
    public void ScipyPassesItsOwnTestsUnderTheBackend()
    {
        string log = Pytest("-p", "on_twiddle", "--pyargs", "scipy.fft.tests");
        string served = Regex.Match(log, @"Twiddle served (\d+) calls").Groups[1].Value;
        Assert.InRange(int.Parse(served, CultureInfo.InvariantCulture), 5000, int.MaxValue);
    }

    [SkippableFact]
    public void TheManualsExamplePrintsWhatItSays()
    {
        string page = File.ReadAllText(Repository.PathOf("docs/native-library.md"));
        string example = Regex.Match(page, "```python\n(.*?)```", RegexOptions.Singleline).Groups[1].Value;
        Assert.Contains($"# prints: {Python("-c", example).Trim()}\n", example, StringComparison.Ordinal);
    }

    private string Pytest(params string[] arguments) =>
        Python(["-m", "pytest", "-q", "--tb=short", "-p", "no:cacheprovider", .. arguments]);

    private string Python(params string[] arguments)
    {
        foreach (string module in (string[])["pytest", "scipy", "pyfftw", "aubio"])
            ExternalProgram.Require(Directory.Exists($"/usr/lib/python3/dist-packages/{module}"), $"python3-{module}");
        return published.Run("/usr/bin/python3", arguments);
    }
}
