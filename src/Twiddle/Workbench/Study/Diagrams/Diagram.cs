using System.Globalization;
using System.Numerics;
using System.Text;

namespace Twiddle.Study;

/// <summary>Draws the data flow of a formula as SVG, from the inputs on the left to the outputs on the right.</summary>
internal sealed class Diagram
{
    private const int MostPoints = 64, MostWires = 256, MostLayers = 128;

    /// <summary>A longer caption, or a longer name in one, gives way to bare symbols.</summary>
    private const int LongestCaption = 16, LongestName = 14;

    /// <summary>The weights of a longer sum would hide one another, and are not shown.</summary>
    private const int MostLabelledTerms = 3;

    // The page, in pixels.
    private const int Pitch = 26, Top = 56, Margin = 56, LeastWidth = 620, LetterWidth = 7;
    private const int TerminalGap = 24, CaptionGap = 30, LegendHeight = 30, BadgeHeight = 20, BadgePadding = 12;

    // A layer, in pixels. It widens with the rows that its wires cross. Each wire has a level stub at both ends.
    private const int LayerPadding = 22, NarrowestCrossing = 56, WidthPerRow = 7, WidestCrossing = 260, Stub = 8;

    private const double Tolerance = 1e-12;
    private const string Ink = "#27313d", Faint = "#9aa5b1", Red = "#c8372d", Blue = "#2468b4";
    private const string Legend = $"A dot adds. <tspan fill='{Red}'>A dashed wire negates.</tspan> "
        + $"<tspan fill='{Blue}'>Blue multiplies by a constant;</tspan>";

    private readonly StringBuilder wires = new(), marks = new();
    private readonly int size;
    private int x = Margin;

    private Diagram(int size) => this.size = size;

    public static string Of(Formula formula)
    {
        if (!formula.IsComplexLinear)
            throw new ArgumentException("A formula with real transforms in it cannot be drawn.");
        int points = Math.Max(formula.Rows, formula.Columns);
        if (points > MostPoints)
            throw new ArgumentException($"A diagram can show at most {MostPoints} points, not {points}.");
        var layers = Layer.Of(formula);
        int height = layers.Select(layer => layer.Matrix.Rows).Append(formula.Columns).Max();
        if (height > MostWires || layers.Count > MostLayers)
        {
            throw new ArgumentException(
                $"A diagram can show {MostWires} wires and {MostLayers} layers, "
                + $"but this one needs {height} and {layers.Count}.");
        }

        var diagram = new Diagram(formula.Columns);
        diagram.Terminals("x", formula.Columns, Margin - TerminalGap);
        foreach (var layer in layers.DefaultIfEmpty(new(formula, [])))
            diagram.Draw(layer);
        diagram.Terminals("y", formula.Rows, diagram.x + TerminalGap);
        return diagram.Finish(Y(height));
    }

    private static int Y(int cell) => Top + Pitch * cell;

    private static bool IsNear(Complex a, Complex b) => (a - b).Magnitude < Tolerance;

    private static string Caption(Layer layer)
    {
        string names = string.Join(' ', layer.Leaves.Select(NameOf).Distinct());
        return names.Length <= LongestCaption
            ? names
            : string.Join(' ', layer.Leaves.Select(leaf => leaf.Symbol).Distinct());
    }

    private static string NameOf(Formula leaf)
    {
        if (leaf.Operands.Length > 0 || leaf is MatrixLiteral)
            return leaf.Symbol;
        string text = leaf.ToString();
        return text.Length <= LongestName ? text : leaf.Symbol;
    }

    /// <param name="layer">The layer of the wire.</param>
    /// <param name="wire">The wire.</param>
    /// <param name="terms">How many wires meet at its end.</param>
    private static bool HasLabel(Layer layer, Wire wire, int terms)
    {
        if (IsNear(wire.Weight, 1))
            return false;
        if (layer.IsDiagonal)
            return true;
        return !IsNear(wire.Weight, -1) && terms <= MostLabelledTerms && !layer.Leaves.Any(leaf => leaf is Dft);
    }

    private static string StyleOf(Layer layer, Wire wire, int terms)
    {
        if (layer.IsDiagonal)
            return $"stroke='{Faint}'";
        if (IsNear(wire.Weight, 1))
            return $"stroke='{(terms > 1 ? Ink : Faint)}'";
        return IsNear(wire.Weight, -1) ? $"stroke='{Red}' stroke-dasharray='5 3'" : $"stroke='{Blue}'";
    }

    private static void AddLine(StringBuilder text, FormattableString line) =>
        text.AppendLine(FormattableString.Invariant(line));

    private void Draw(Layer layer)
    {
        var all = layer.Wires();
        var terms = all.CountBy(wire => wire.To).ToDictionary();
        var labelled = all.FindAll(wire => HasLabel(layer, wire, terms[wire.To]));
        string caption = Caption(layer);
        int width = WidthOf(layer, all, labelled, caption);
        int left = x + Stub;
        int right = x + width - Stub;

        Text(x + width / 2, Top - CaptionGap, caption, Ink);
        foreach (var wire in all)
        {
            string style = StyleOf(layer, wire, terms[wire.To]);
            AddLine(wires, $"<path d='M{x} {Y(wire.From)}H{left}L{right} {Y(wire.To)}H{x + width}' {style}/>");
        }
        foreach (var (output, count) in terms)
        {
            if (count > 1)
                AddLine(marks, $"<circle cx='{right}' cy='{Y(output)}' r='3.5' fill='{Ink}'/>");
        }
        DrawLabels(labelled, left, right);
        x += width;
    }

    private int WidthOf(Layer layer, List<Wire> all, List<Wire> labelled, string caption)
    {
        // Outside a diagonal, labels stand a quarter of the width apart.
        int labelsAbreast = layer.IsDiagonal ? 1 : 4;
        int letters = labelled.Select(wire => (Label(wire.Weight).Length + 2) * labelsAbreast).DefaultIfEmpty().Max();
        int forText = LetterWidth * Math.Max(letters, caption.Length) + LayerPadding;
        if (layer.IsDiagonal)
            return forText;
        int reach = all.Select(wire => Math.Abs(wire.To - wire.From)).DefaultIfEmpty().Max();
        return Math.Max(forText, Math.Min(NarrowestCrossing + WidthPerRow * reach, WidestCrossing));
    }

    /// <summary>Wires cross half way, so a slanting one has its label to one side, where no other label is.</summary>
    private void DrawLabels(List<Wire> labelled, int left, int right)
    {
        var taken = new List<(int X, int Y)>();
        bool IsFree((int X, int Y) place) =>
            !taken.Exists(other => other.X == place.X && Math.Abs(other.Y - place.Y) < BadgeHeight);

        foreach (var (from, to, weight) in labelled)
        {
            (int X, int Y) Along(int percent) =>
                (left + (right - left) * percent / 100, Y(from) + Pitch * (to - from) * percent / 100);
            int[] percents = from == to ? [50, 25, 75] : [25, 75, 50];
            var places = Array.ConvertAll(percents, Along);
            var chosen = places.FirstOrDefault(IsFree, places[0]);
            taken.Add(chosen);
            Badge(chosen.X, chosen.Y, Label(weight));
        }
    }

    private string Label(Complex weight)
    {
        long power = Integers.Mod((long)Math.Round(-weight.Phase / Math.Tau * size), size);
        bool isQuarterTurns = 4 * power % size == 0;
        if (isQuarterTurns || !IsNear(weight, Octant.Root(size, power)))
            return NumberText.Of(weight, 3).Replace('-', '−');
        string digits = power.ToString(CultureInfo.InvariantCulture);
        return "w" + string.Concat(digits.Select(digit => "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit - '0']));
    }

    private void Badge(int centre, int y, string text)
    {
        int width = LetterWidth * text.Length + BadgePadding;
        int radius = BadgeHeight / 2;
        string corner = FormattableString.Invariant($"x='{centre - width / 2}' y='{y - radius}'");
        string shape = $"width='{width}' height='{BadgeHeight}' rx='{radius}'";
        AddLine(marks, $"<rect {corner} {shape} fill='#eaf2fb' stroke='{Blue}'/>");
        Text(centre, y, text, Blue);
    }

    private void Terminals(string name, int count, int centre)
    {
        for (int i = 0; i < count; i++)
            Text(centre, Y(i), FormattableString.Invariant($"{name}[{i}]"), Ink);
    }

    private void Text(int centre, int y, string text, string colour) =>
        AddLine(marks, $"<text x='{centre}' y='{y + 4}' fill='{colour}'>{text}</text>");

    private string Finish(int bottom)
    {
        int width = Math.Max(x + Margin, LeastWidth);
        int height = bottom + LegendHeight;
        string page = $"width='{width}' height='{height}' viewBox='0 0 {width} {height}'";
        return FormattableString.Invariant($"""
            <svg xmlns='http://www.w3.org/2000/svg' {page} font-family='sans-serif' font-size='12'>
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
