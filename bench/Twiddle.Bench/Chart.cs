using System.Text;

namespace Twiddle.Bench;

/// <summary>
/// Draws the ratios to FFTW as an SVG picture: a row for each transform, and a dot for each precision.
/// </summary>
internal static class Chart
{
    private const int Left = 190, Scale = 400, Top = 56, RowHeight = 13;
    private const double Widest = 1.25;

    public static string Draw(IReadOnlyList<(string Name, double Double, double Single)> rows)
    {
        int bottom = Top + rows.Count * RowHeight;
        static double X(double ratio) => Left + Scale * Math.Min(ratio, Widest);
        var svg = new StringBuilder();
        void Add(FormattableString element) => svg.AppendLine(FormattableString.Invariant(element));
        void Dot(double x, double y, bool isSingle) =>
            Add($"""<circle cx="{x:F0}" cy="{y}" r="4" fill="{(isSingle ? "#e69f00" : "#0072b2")}"/>""");

        string size = $"""width="{X(Widest) + 20}" height="{bottom + 26}" """;
        Add($"""<svg xmlns="http://www.w3.org/2000/svg" {size}font-family="sans-serif" font-size="11">""");
        const string Title = "Default plans on ordinary arrays: time over FFTW's. Left is faster.";
        const string Background = """<rect width="100%" height="100%" fill="white"/>""";
        Add($"""{Background}<text x="{Left}" y="18" font-size="14">{Title}</text>""");
        foreach (bool isSingle in (bool[])[false, true])
        {
            Dot(Left + (isSingle ? 84 : 4), 34, isSingle);
            Add($"""<text x="{Left + (isSingle ? 92 : 12)}" y="38">{(isSingle ? "float" : "double")}</text>""");
        }
        for (double tick = 0; tick <= Widest; tick += 0.25)
        {
            Add($"""<path d="M{X(tick)} {Top - 10}V{bottom}" stroke="{(tick == 1 ? "black" : "#ccc")}"/>""");
            string label = tick == 1 ? "1: FFTW" : $"{tick}";
            Add($"""<text x="{X(tick)}" y="{bottom + 14}" text-anchor="middle">{label}</text>""");
        }
        foreach (var (index, row) in rows.Index())
        {
            int y = Top + index * RowHeight;
            string name = $"""<text x="{Left - 8}" y="{y + 4}" text-anchor="end">{row.Name}</text>""";
            Add($"""{name}<path d="M{Left} {y}H{X(Widest)}" stroke="#eee"/>""");
            Dot(X(row.Double), y, isSingle: false);
            Dot(X(row.Single), y, isSingle: true);
        }
        return svg.Append("</svg>\n").ToString();
    }
}
