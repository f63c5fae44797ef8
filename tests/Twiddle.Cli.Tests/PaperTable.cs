using System.Globalization;

namespace Twiddle.Cli.Tests;

/// <summary>Reads the papers' tables, and the tool's own CSV.</summary>
internal static class PaperTable
{
    /// <summary>Some columns of a paper's table, row by row.</summary>
    public static double[][] Read(string name, params string[] columns) =>
        Columns(File.ReadAllText(Repository.PathOf($"tests/Twiddle.Tests/Rules/Tables/{name}.csv")), columns);

    public static double[][] Columns(string csv, params string[] columns)
    {
        string[][] lines = [.. csv.TrimEnd().Split('\n').Select(line => line.Split(','))];
        int[] places = Array.ConvertAll(columns, column => Array.IndexOf(lines[0], column));
        return Array.ConvertAll(lines[1..], cells =>
            Array.ConvertAll(places, place => double.Parse(cells[place], CultureInfo.InvariantCulture)));
    }
}
