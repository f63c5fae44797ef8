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

    public static string Time(double seconds) => seconds < 1e-6 ? $"{seconds * 1e9:G3} ns" : seconds < 1e-3 ? $"{seconds * 1e6:G3} µs" : seconds < 1 ? $"{seconds * 1e3:G3} ms" : $"{seconds:G3} s";

    public static double GeometricMean(IEnumerable<double> ratios) => Math.Exp(ratios.Average(Math.Log));

    public static bool Selects(string[] words, string name) => words.Length == 0 || words.Any(word => name.Contains(word, StringComparison.Ordinal));
}
