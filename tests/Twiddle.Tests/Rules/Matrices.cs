using System.Globalization;
using System.Numerics;

namespace Twiddle.Tests;

/// <summary>Compares formulas by the reference evaluator, and reads the papers' tables.</summary>
internal static class Matrices
{
    public static Complex[] Noise(int length, int seed = 1)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, length).Select(_ => new Complex(random.NextDouble() - 0.5, random.NextDouble() - 0.5))];
    }

    /// <summary>The RMS error, relative to the RMS of what was expected.</summary>
    public static double Error(IEnumerable<Complex> expected, IEnumerable<Complex> actual)
    {
        Assert.Equal(expected.Count(), actual.Count());
        static double Energy(IEnumerable<Complex> values) => values.Sum(value => value.Magnitude * value.Magnitude);
        return Math.Sqrt(Energy(expected.Zip(actual, (a, b) => a - b)) / Math.Max(Energy(expected), 1e-6));
    }

    public static void AssertSame(Formula expected, Formula actual, double tolerance = 1e-11)
    {
        var input = Noise(expected.Columns);
        if (Error(expected.Evaluate(input), actual.Evaluate(input)) is var error && !(error < tolerance))
            Assert.Fail($"{expected}\nand\n{actual}\ndiffer by {error}.");
    }

    public static List<Dictionary<string, string>> Table(string name)
    {
        string[][] lines = [.. File.ReadLines(Repository.Shared($"papers/tables/{name}.csv")).Select(line => line.Split(','))];
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }

    public static double Number(this Dictionary<string, string> row, string column) => double.Parse(row[column], CultureInfo.InvariantCulture);
}
