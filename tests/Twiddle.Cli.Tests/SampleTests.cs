using System.Globalization;

namespace Twiddle.Cli.Tests;

public sealed class SampleTests
{
    [Theory]
    [InlineData("derivative", 1e-13)]
    [InlineData("low-pass", 1e-5)]
    [InlineData("poisson", 1e-15)]
    public void EachSampleReachesItsKnownAnswer(string name, double tolerance)
    {
        string error = OutputOf(name).Split("largest error: ")[1];
        Assert.InRange(double.Parse(error, CultureInfo.InvariantCulture), 0, tolerance);
    }

    [Fact]
    public void TheNoiseGateTakesOffMostOfTheHiss() => Assert.Matches("from -31 to -4[5-9] dB", OutputOf("noise-gate"));

    private static string OutputOf(string name) =>
        ExternalProgram.Run("dotnet", [Path.Combine(AppContext.BaseDirectory, "Twiddle.Samples.dll"), name]).Checked();
}
