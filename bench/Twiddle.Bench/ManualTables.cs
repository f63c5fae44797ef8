using System.Text.RegularExpressions;

namespace Twiddle.Bench;

/// <summary>
/// Writes all that each section prints to a data file, and its short tables into the manual. A page marks their place
/// with the lines <c>&lt;!-- benchmark: NAME --&gt;</c> and <c>&lt;!-- end --&gt;</c>.
/// </summary>
internal static class ManualTables
{
    private const string Manual = "docs", Results = "bench/results";

    /// <summary>The most lines of a table that a page shows, with its heading.</summary>
    private const int MostLinesShown = 15;

    /// <param name="sections">The sections to run, in order.</param>
    /// <param name="setting">Lines that name the processor and the peer.</param>
    public static void Write(IEnumerable<KeyValuePair<string, Action<string[]>>> sections, string[] setting)
    {
        Directory.CreateDirectory(Results);
        foreach (var (name, run) in sections)
        {
            string output = OutputOf(run, name == "default" ? [Path.Combine(Manual, "images", "speed.svg")] : []);
            var lines = setting.Concat(output.Split('\n')).Where(line => line is not ['|', '-', ..]);
            File.WriteAllLines(Path.Combine(Results, $"{name}.tsv"), lines.Select(AsData));

            var place = new Regex($"(?<=<!-- benchmark: {name} -->\n).*?(?=<!-- end -->)", RegexOptions.Singleline);
            foreach (string page in Directory.GetFiles(Manual, "*.md"))
                File.WriteAllText(page, place.Replace(File.ReadAllText(page), _ => $"\n{Shortened(output)}\n\n"));
            Console.WriteLine($"Wrote {name}.");
        }
    }

    /// <summary>A row of a table with tabs between its cells, and any other line as a comment.</summary>
    private static string AsData(string line) => line switch
    {
        "" => "",
        ['|', .. var cells, '|'] => string.Join('\t', cells.Split('|', StringSplitOptions.TrimEntries)),
        _ => $"# {line}",
    };

    /// <summary>Leaves out each long table, and the title before it.</summary>
    private static string Shortened(string output)
    {
        string[] paragraphs = output.Split("\n\n");
        bool IsLong(int i) => i < paragraphs.Length && paragraphs[i].Split('\n').Length > MostLinesShown;
        return string.Join("\n\n", paragraphs.Where((_, i) => !IsLong(i) && !IsLong(i + 1)));
    }

    private static string OutputOf(Action<string[]> section, string[] words)
    {
        var console = Console.Out;
        using var output = new StringWriter { NewLine = "\n" };
        Console.SetOut(output);
        try
        {
            section(words);
        }
        finally
        {
            Console.SetOut(console);
        }
        return output.ToString().Trim();
    }
}
