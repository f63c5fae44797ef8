namespace Twiddle.Tests;

/// <summary>The kernels that ship are those that the generator makes today.</summary>
public class ShippedSourceTests
{
    public const string Command = "TWIDDLE_REGENERATE=1 dotnet test tests/Twiddle.Tests --filter ShippedSourceTests";

    [Fact]
    public void TheKernelsMatchTheGenerator() => Check("ShippedKernels.g.cs", KernelSource.Print());

    [Fact]
    public void TheirInstructionsMatchTheBackEnd() => Check("KernelWidths.g.cs", LanesSource.Print());

    private static void Check(string name, string generated)
    {
        string path = Repository.PathOf($"src/Twiddle/Prebuilt/{name}");
        if (Environment.GetEnvironmentVariable("TWIDDLE_REGENERATE") == "1")
            File.WriteAllText(path, generated);
        Assert.True(File.ReadAllText(path) == generated, $"{name} is not what the generator makes. To make it again: {Command}");
    }
}
