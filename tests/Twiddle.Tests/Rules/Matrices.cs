using System.Globalization;

namespace Twiddle.Tests;

/// <summary>Compares formulas by the reference evaluator, and reads the papers' tables.</summary>
internal static class Matrices
{
    public static void AssertSame(Formula expected, Formula actual, double tolerance = 1e-11)
    {
        var input = Vectors.Random(expected.Columns, seed: 1);
        Vectors.AssertClose(expected.Evaluate(input), actual.Evaluate(input), tolerance, expected, floor: 1e-3);
    }

    public static List<Dictionary<string, string>> Table(string name)
    {
        string path = Repository.PathOf($"tests/Twiddle.Tests/Rules/Tables/{name}.csv");
        string[][] lines = [.. File.ReadLines(path).Select(line => line.Split(','))];
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }

    public static double Number(this Dictionary<string, string> row, string column) =>
        double.Parse(row[column], CultureInfo.InvariantCulture);
}
