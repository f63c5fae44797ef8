using System.Globalization;
using System.Numerics;
using System.Text;

namespace Twiddle.Study;

/// <summary>Draws the data flow of a formula as SVG, from the inputs on the left to the outputs on the right.</summary>
internal sealed class Diagram
{
    private const int MostPoints = 64, MostWires = 256, MostLayers = 128;
    private const int Pitch = 26, Top = 56, Margin = 56, LeastWidth = 620, LetterWidth = 7;
    private const string Ink = "#27313d", Faint = "#9aa5b1", Red = "#c8372d", Blue = "#2468b4";
    private const string Legend = $"A dot adds. <tspan fill='{Red}'>A dashed wire negates.</tspan> <tspan fill='{Blue}'>Blue multiplies by a constant;</tspan>";

    private readonly StringBuilder wires = new(), marks = new();
    private readonly int size;
    private int x = Margin;

    private Diagram(int size) => this.size = size;

    public static string Of(Formula formula)
    {
        if (!formula.IsComplexLinear)
            throw new ArgumentException("A formula with real transforms in it cannot be drawn.");
        if (Math.Max(formula.Rows, formula.Columns) is > MostPoints and var points)
            throw new ArgumentException($"A diagram can show at most {MostPoints} points, not {points}.");
        var layers = Layer.Of(formula);
        int height = layers.Select(layer => layer.Matrix.Rows).Append(formula.Columns).Max();
        if (height > MostWires || layers.Count > MostLayers)
            throw new ArgumentException($"A diagram can show {MostWires} wires and {MostLayers} layers, but this one needs {height} and {layers.Count}.");

        var diagram = new Diagram(formula.Columns);
        diagram.Terminals("x", formula.Columns, Margin - 24);
        foreach (var layer in layers.DefaultIfEmpty(new(formula, [])))
            diagram.Draw(layer);
        diagram.Terminals("y", formula.Rows, diagram.x + 24);
        return diagram.Finish(Y(height));
    }

    private static int Y(int cell) => Top + Pitch * cell;

    private static bool IsNear(Complex a, Complex b) => (a - b).Magnitude < 1e-12;

    private static string Caption(Layer layer)
    {
        var names = layer.Leaves
            .Select(leaf => leaf.Operands.Length == 0 && leaf is not MatrixLiteral && leaf.ToString() is { Length: <= 14 } text ? text : leaf.Symbol);
        return string.Join(' ', names.Distinct()) is { Length: <= 16 } all ? all : string.Join(' ', layer.Leaves.Select(leaf => leaf.Symbol).Distinct());
    }

    private void Draw(Layer layer)
    {
        var all = layer.Wires();
        var sums = all.CountBy(wire => wire.To).Where(output => output.Value > 1).ToDictionary();
        bool HasLabel(Wire wire) => !IsNear(wire.Weight, 1) && (layer.IsDiagonal || (!IsNear(wire.Weight, -1) && !layer.Leaves.Any(leaf => leaf is Dft)
            && sums.GetValueOrDefault(wire.To) <= 3));
        string caption = Caption(layer);
        int letters = all.Where(HasLabel).Select(wire => (Label(wire.Weight).Length + 2) * (layer.IsDiagonal ? 1 : 4)).Append(caption.Length).Max();
        int reach = all.Select(wire => Math.Abs(wire.To - wire.From)).DefaultIfEmpty().Max();
        int width = Math.Max(LetterWidth * letters + 22, layer.IsDiagonal ? 0 : Math.Min(56 + 7 * reach, 260));
        int left = x + 8, right = x + width - 8;

        Text(x + width / 2, Top - 30, caption, Ink);
        foreach (var (from, to, weight) in all)
        {
            string style = layer.IsDiagonal || (IsNear(weight, 1) && !sums.ContainsKey(to)) ? $"stroke='{Faint}'"
                : IsNear(weight, 1) ? $"stroke='{Ink}'"
                : IsNear(weight, -1) ? $"stroke='{Red}' stroke-dasharray='5 3'"
                : $"stroke='{Blue}'";
            wires.AppendLine(CultureInfo.InvariantCulture, $"<path d='M{x} {Y(from)}H{left}L{right} {Y(to)}H{x + width}' {style}/>");
        }
        foreach (int output in sums.Keys)
            marks.AppendLine(CultureInfo.InvariantCulture, $"<circle cx='{right}' cy='{Y(output)}' r='3.5' fill='{Ink}'/>");

        // Wires cross half way, so a slanting one has its label to one side, where no other label is.
        var taken = new List<(int X, int Y)>();
        foreach (var (from, to, weight) in all.Where(HasLabel))
        {
            int[] percents = from == to ? [50, 25, 75] : [25, 75, 50];
            var places = Array.ConvertAll(percents, percent => (X: left + (right - left) * percent / 100, Y: Y(from) + Pitch * (to - from) * percent / 100));
            taken.Add(places.FirstOrDefault(place => !taken.Exists(other => other.X == place.X && Math.Abs(other.Y - place.Y) < 20), places[0]));
            Badge(taken[^1].X, taken[^1].Y, Label(weight));
        }
        x += width;
    }

    private string Label(Complex weight)
    {
        long power = Integers.Mod((long)Math.Round(-weight.Phase / Math.Tau * size), size);
        return 4 * power % size != 0 && IsNear(weight, Octant.Root(size, power))
            ? "w" + string.Concat(power.ToString(CultureInfo.InvariantCulture).Select(digit => "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit - '0']))
            : NumberText.Of(weight, 3).Replace('-', '−');
    }

    private void Badge(int centre, int y, string text)
    {
        int width = LetterWidth * text.Length + 12;
        marks.AppendLine(
            CultureInfo.InvariantCulture, $"<rect x='{centre - width / 2}' y='{y - 10}' width='{width}' height='20' rx='10' fill='#eaf2fb' stroke='{Blue}'/>");
        Text(centre, y, text, Blue);
    }

    private void Terminals(string name, int count, int centre)
    {
        for (int i = 0; i < count; i++)
            Text(centre, Y(i), FormattableString.Invariant($"{name}[{i}]"), Ink);
    }

    private void Text(int centre, int y, string text, string colour) =>
        marks.AppendLine(CultureInfo.InvariantCulture, $"<text x='{centre}' y='{y + 4}' fill='{colour}'>{text}</text>");

    private string Finish(int bottom)
    {
        int width = Math.Max(x + Margin, LeastWidth), height = bottom + 30;
        return FormattableString.Invariant($"""
            <svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' viewBox='0 0 {width} {height}' font-family='sans-serif' font-size='12'>
            <title>Data flow of a transform of {size} points</title>
            <rect width='100%' height='100%' fill='white'/>
            <g fill='none' stroke-width='1.2'>
            {wires}</g>
            <g text-anchor='middle'>
            {marks}</g>
            <text x='16' y='{bottom + 12}' fill='{Ink}'>{Legend} w = exp(−2πi/{size}).</text>
            </svg>

            """);
    }
}
