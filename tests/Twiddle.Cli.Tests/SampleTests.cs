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
        string samples = Path.Combine(AppContext.BaseDirectory, "Twiddle.Samples.dll");
        string output = ExternalProgram.Run("dotnet", [samples, name]).Checked();
        Assert.InRange(double.Parse(output.Split("largest error: ")[1], CultureInfo.InvariantCulture), 0, tolerance);
    }
}
