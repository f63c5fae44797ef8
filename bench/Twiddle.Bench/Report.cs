namespace Twiddle.Bench;

/// <summary>Writes Markdown tables.</summary>
internal static class Report
{
    public static void Table(string title, params string[] columns)
    {
        Console.WriteLine($"\n{title}\n");
        Row(columns);
        Console.WriteLine($"|---|{string.Concat(columns.Skip(1).Select(_ => "--:|"))}");
    }

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    public static string Time(double seconds) => seconds switch
    {
        < 1e-6 => $"{seconds * 1e9:G3} ns",
        < 1e-3 => $"{seconds * 1e6:G3} µs",
        < 1 => $"{seconds * 1e3:G3} ms",
        _ => $"{seconds:G3} s",
    };

    /// <summary>Starts a table whose rows are written by <see cref="Summary"/>.</summary>
    public static void Summaries() =>
        Table("Geometric means over both precisions.", "Group", "Mean", "Worst", "Worst case");

    public static void Summary(string group, IEnumerable<(string Name, double Ratio)> rows)
    {
        var ranked = rows.OrderByDescending(row => row.Ratio).ToList();
        if (ranked is [var worst, ..])
            Row(group, $"{GeometricMean(ranked.Select(row => row.Ratio)):F2}", $"{worst.Ratio:F2}", worst.Name);
    }

    public static double Median(IEnumerable<double> values) => values.Order().ElementAt(values.Count() / 2);

    public static double GeometricMean(IEnumerable<double> ratios) => Math.Exp(ratios.Average(Math.Log));

    public static bool Selects(string[] words, string name) =>
        words.Length == 0 || words.Any(word => name.Contains(word, StringComparison.Ordinal));
}
