namespace Twiddle.Cli;

/// <summary>How the numbers of a column move from row to row, judged by the two ends of the table.</summary>
internal sealed class Trend
{
    private const int FirstSteps = 63, FewestForSteadyRise = 32, ShortestWrap = 3;
    private readonly double[] steps;

    public Trend(Table table, int column, char decimalMark)
        : this(table.Sample.Select(row => row.Cells[column]), decimalMark)
    {
    }

    public Trend(IEnumerable<string> cells, char decimalMark)
    {
        double Number(string cell) => NumberText.TryParseReal(cell, decimalMark, out double value) ? value : double.NaN;
        List<double> values = [.. cells.Where(cell => cell.Length > 0).Select(Number)];
        steps = new double[Math.Max(0, values.Count - 1)];
        for (int i = 0; i < steps.Length; i++)
            steps[i] = values[i + 1] - values[i];
        IsEmpty = values.Count == 0;
        IsWhole = values.TrueForAll(double.IsInteger);

        double[] first = steps[..Math.Min(steps.Length, FirstSteps)];
        Array.Sort(first);
        // A counter may start again, from its highest value to its lowest.
        Counts = Array.TrueForAll(first, step => step == 1 || (step == first[0] && step <= -ShortestWrap))
            && first is not [.., < 0];
        IsSinceEpoch = (NeverFalls || CountOf(first, step => step < 0) < first.Length / 8)
            && values is [var start, ..] && TimeUnit.SinceEpoch(start) is not null
            && values[^1] > start && first.Length >= FewestForSteadyRise;
        MostlyRises = 3 * CountOf(first, step => step > 0) >= 2 * first.Length;
        double usual = first.Length >= 2 ? first[first.Length / 2] : 0;
        if (usual > 0 && 5 * CountOf(first, step => Math.Abs(step - usual) <= usual / 4) >= 4 * first.Length)
            EvenStep = usual;
    }

    public bool IsEmpty { get; }

    public bool IsWhole { get; }

    /// <summary>Whether the first numbers go up in ones.</summary>
    public bool Counts { get; }

    /// <summary>Whether the numbers rise, and are as large as times since 1970.</summary>
    public bool IsSinceEpoch { get; }

    /// <summary>Whether two in three of the first steps go up.</summary>
    public bool MostlyRises { get; }

    /// <summary>The step by which most of the first numbers rise, if there is one.</summary>
    public double? EvenStep { get; }

    /// <summary>Whether it rises, and perhaps stands still, as times with few digits do.</summary>
    public bool NeverFalls => Array.TrueForAll(steps, step => step >= 0) && Array.Exists(steps, step => step > 0);

    /// <summary>Whether it rises too often, and without a fall, for that to be chance.</summary>
    public bool RisesSteadily => NeverFalls && CountOf(steps, step => step > 0) >= FewestForSteadyRise;

    private static int CountOf(double[] steps, Predicate<double> test) => Array.FindAll(steps, test).Length;
}
