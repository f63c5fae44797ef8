namespace Twiddle.Cli.Tests;

public sealed class UsageTests
{
    [Fact]
    public void HelpHasExamples()
    {
        string help = Tool.Run("--help").Checked();
        Assert.Contains("  twiddle [", help);
        Assert.Contains("Examples:", help);
    }

    [Fact]
    public void NoCommandIsAUsageError() => Tool.Run().Refused("Usage:");

    [Fact]
    public void AnUnknownCommandIsAUsageError() => Tool.Run("fourier").Refused("fourier", "--help");
}
