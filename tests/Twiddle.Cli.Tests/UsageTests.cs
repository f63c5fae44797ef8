namespace Twiddle.Cli.Tests;

[Trait("Speed", "Quick")]
public sealed class UsageTests
{
    [Fact]
    public void HelpHasExamples()
    {
        string help = Tool.Run("--help").Checked();
        Assert.Contains("  twiddle [", help);
        Assert.Contains("Examples:", help);
    }

    /// <summary>Each line of the file has a command, an option of it, and the words that the option takes.</summary>
    [Theory]
    [InlineData("FirstRelease")]
    [InlineData("SecondRelease")]
    public void EveryOptionOfAReleaseIsStillThere(string release)
    {
        string path = Repository.PathOf($"tests/Twiddle.Release.Tests/{release}/options.txt");
        foreach (string[] words in File.ReadLines(path).Select(line => line.Split(' ')))
        {
            var entries = Tool.Run(words[0], "--help").Checked().Split("\n  -")
                .Select(entry => $"-{entry}".Split([' ', ',', '<', '|', '>', '.', '\n']));
            Assert.True(
                entries.Any(entry => entry[0] == words[1] && !words[1..].Except(entry).Any()), string.Join(' ', words));
        }
    }

    [Fact]
    public void NoCommandIsAUsageError() => Tool.Run().Refused("Usage:");

    [Fact]
    public void AnUnknownCommandIsAUsageError() => Tool.Run("fourier").Refused("fourier", "--help");
}
