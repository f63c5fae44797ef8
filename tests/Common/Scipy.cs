namespace Twiddle.Testing;

/// <summary>Debian's numpy and scipy, as an independent reference.</summary>
internal static class Scipy
{
    private const string Python = "/usr/bin/python3";

    // Importing scipy.signal takes longer than most scripts, so each gets only the modules that it names.
    private static readonly string[] Modules = ["fft", "signal", "io.wavfile"];

    /// <summary>Runs a script in a folder, and returns what it prints.</summary>
    public static string Run(string script, string? folder = null)
    {
        ExternalProgram.Require(
            File.Exists(Python) && Directory.Exists("/usr/lib/python3/dist-packages/scipy"), "python3-scipy");
        var imports = from module in Modules
                      let name = module.Split('.')[^1]
                      where script.Contains(name, StringComparison.Ordinal)
                      select $"import scipy.{module} as {name}\n";
        string[] arguments = ["-c", $"import numpy as np\n{string.Concat(imports)}{script}"];
        // Idle threads of the linear algebra library spin.
        return ExternalProgram.Run(Python, arguments, new() { ["OPENBLAS_NUM_THREADS"] = "1" }, folder).Checked();
    }

    /// <summary>The value of each expression in row-major order, with a complex number as two doubles.</summary>
    public static double[][] Evaluate(string setUp, IEnumerable<string> expressions, string? folder = null)
    {
        string script = $"""
            import base64
            {setUp}
            for value in [{string.Join(", ", expressions)}]:
                numbers = np.asarray(value, complex if np.iscomplexobj(value) else float)
                print(base64.b64encode(numbers.tobytes()).decode())
            """;
        return Array.ConvertAll(Run(script, folder).Split('\n')[..^1], line =>
            System.Runtime.InteropServices.MemoryMarshal.Cast<byte, double>(Convert.FromBase64String(line).AsSpan())
                .ToArray());
    }

    /// <summary>Asserts that the largest difference is within a share of the largest expected value.</summary>
    public static void AssertClose(
        IReadOnlyList<double> expected, IReadOnlyList<double> actual, double tolerance, string what = "")
    {
        Assert.True(expected.Count == actual.Count, $"{what}: {actual.Count} numbers, not {expected.Count}.");
        double error =
            expected.Zip(actual, (a, b) => Math.Abs(a - b)).Aggregate(Math.Max), size = expected.Max(Math.Abs);
        Assert.True(error <= tolerance * size, $"{what}: off by {error}, where the largest value is {size}.");
    }
}
