using System.Text;
using ScottPlot;
using SkiaSharp;

namespace Twiddle.Cli;

/// <summary>A PNG or SVG file, and the look that all plots share.</summary>
internal sealed class PlotFile
{
    public const int Width = 1400, Height = 700;

    private const int MostTicks = 13, MinorTicksPerTick = 5, LongestText = 80;

    // The tool brings its own font: a container or a server often has none, and text would be left out.
    private const string Font = "Open Sans";
    private static readonly Lazy<bool> FontIsLoaded = new(LoadFont);

    private readonly string path;
    private readonly bool isSvg;

    public PlotFile(string path)
    {
        this.path = path;
        string extension = Path.GetExtension(path).ToLowerInvariant();
        if (extension is not (".png" or ".svg"))
            throw new InputException($"Cannot draw '{path}': the name must end in .png or .svg.");
        isSvg = extension == ".svg";
    }

    public static Plot NewPlot(string title, string horizontal, string vertical)
    {
        _ = FontIsLoaded.Value;
        var plot = new Plot();
        Style(plot.Axes.Title.Label, title, 22);
        Style(plot.Axes.Bottom.Label, horizontal, 19);
        Style(plot.Axes.Left.Label, vertical, 19);
        Style(plot.Axes.Bottom);
        Style(plot.Axes.Left);
        plot.Legend.FontSize = 16;
        return plot;
    }

    public static void Style(LabelStyle label, string text, float size) =>
        (label.Text, label.FontSize, label.Bold) = (Plain(text), size, false);

    public static void Style(IAxis axis)
    {
        axis.TickLabelStyle.FontSize = 16;
        axis.TickGenerator = new ScottPlot.TickGenerators.NumericAutomatic
        {
            MinimumTickSpacing = axis.Edge.IsHorizontal() ? 90 : 45,
            LabelFormatter = value => Readable.Number(value, 9),
        };
    }

    /// <summary>Text from a file on one short line, without the characters that XML forbids.</summary>
    public static string Plain(string text)
    {
        static bool IsForbidden(Rune letter) => Rune.IsControl(letter) || letter.Value is 0xFFFE or 0xFFFF;
        string[] letters = [.. text.EnumerateRunes().Select(letter => IsForbidden(letter) ? " " : letter.ToString())];
        return string.Concat(letters.Length > LongestText ? [.. letters[..(LongestText - 1)], "…"] : letters);
    }

    /// <summary>Labels an axis whose coordinates are the positions of frequencies, from one end to the other.</summary>
    public static void LabelFrequencies(IAxis drawn, FrequencyAxis axis, (double From, double To) ends, Layout layout)
    {
        double highest = Math.Max(Math.Abs(axis.TrueFrequencyAt(ends.From)), Math.Abs(axis.TrueFrequencyAt(ends.To)));
        // Over several decades no one multiple suits all the labels, so each has its own.
        bool isWide = axis.IsLogarithmic && ends.To - ends.From > 1;
        var (factor, prefix) = isWide ? (1, "") : Readable.Multiple(highest);
        Style(drawn.Label, $"Frequency ({prefix}{Scale.FrequencyUnit(layout)}){(axis.IsMel ? ", mel scale" : "")}", 19);

        var ticks = new ScottPlot.TickGenerators.NumericManual();
        foreach (double tick in axis.Ticks(ends.From, ends.To, MostTicks))
        {
            string label = isWide ? Readable.Compact(tick) : Readable.Number(tick / factor, 12);
            ticks.AddMajor(axis.PositionOf(tick - axis.Center), label);
        }
        foreach (double tick in axis.Ticks(ends.From, ends.To, MinorTicksPerTick * MostTicks))
            ticks.AddMinor(axis.PositionOf(tick - axis.Center));
        drawn.TickGenerator = ticks;
    }

    public static Color ColorOf(int channel) => new ScottPlot.Palettes.Category10().GetColor(channel);

    /// <summary>Draws the plot into a file that appears when the caller commits it.</summary>
    public OutputFile Render(Plot plot) => Render([(plot, Height)]);

    /// <summary>The same for several plots, from the top down.</summary>
    public OutputFile Render((Plot Plot, int Height)[] panels)
    {
        int height = panels.Sum(panel => panel.Height);
        void Draw(SKCanvas canvas)
        {
            int top = 0;
            foreach (var panel in panels)
            {
                panel.Plot.RenderManager.ClearCanvasBeforeEachRender = false;
                panel.Plot.Render(canvas, new PixelRect(0, Width, top + panel.Height, top));
                top += panel.Height;
            }
        }

        byte[] bytes = isSvg ? Svg(height, Draw) : Png(height, Draw);
        var file = new OutputFile(path);
        try
        {
            file.Write(stream =>
            {
                stream.Write(bytes);
                stream.Flush();
            });
            return file;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    private static byte[] Png(int height, Action<SKCanvas> draw)
    {
        using var surface = SKSurface.Create(new SKImageInfo(Width, height));
        draw(surface.Canvas);
        using var image = new Image(surface);
        return image.GetImageBytes(ImageFormat.Png);
    }

    private static byte[] Svg(int height, Action<SKCanvas> draw)
    {
        using var text = new MemoryStream();
        using (var canvas = SKSvgCanvas.Create(new(0, 0, Width, height), text))
            draw(canvas);
        return Encoding.UTF8.GetBytes(WithOtherFonts(Encoding.UTF8.GetString(text.ToArray())));
    }

    // Whoever views an SVG file may not have the font.
    private static string WithOtherFonts(string svg) =>
        svg.Replace($"font-family=\"{Font}\"", $"font-family=\"{Font}, Helvetica, Arial, sans-serif\"");

    private static bool LoadFont()
    {
        string file = Path.Combine(AppContext.BaseDirectory, "font", "OpenSans-Regular.ttf");
        Fonts.AddFontFile(Font, file);
        Fonts.AddFontFile(Font, file, bold: true);
        Fonts.Default = Font;
        return true;
    }
}
