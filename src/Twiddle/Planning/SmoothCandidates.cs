using Twiddle.Rules;
using Twiddle.Rules.Fitting;

namespace Twiddle.Planning;

/// <summary>The ways to do a DFT whose prime factors all fit kernels: which radices, in what order, in which passes and blocks.</summary>
internal sealed class SmoothCandidates(Target target, int breadth, int threads)
{
    /// <summary>The complex numbers in a vector.</summary>
    private int Lanes => Math.Max(1, target.Lanes / 2);

    private int PointsPerLine => target.ScalarsPerLine / 2;

    private int InnerCachePoints => target.Machine.InnerCacheBytes / (2 * target.ScalarBytes);

    private int OuterCachePoints => target.Machine.OuterCacheBytes / (2 * target.ScalarBytes);

    /// <summary>Whether there is time to try what seldom wins.</summary>
    private bool IsWide => breadth > 2;

    /// <summary>The ways to do F(n) on some columns, which may be a strip of many more.</summary>
    public IEnumerable<Formula> Complex(int n, int columns, int allColumns)
    {
        if (columns == 1 || columns < Lanes)
        {
            foreach (var formula in Rows(1, n, columns))
                yield return formula;
        }
        foreach (int[] radices in Radices.Best(n, breadth + 1, target, 1, allColumns).Where(radices => radices.Length > 1))
        {
            if (columns > 1)
            {
                yield return RowPasses.InPlace(1, radices, radices.Length);
                if (IsWide || columns % Lanes != 0)
                    yield return new Stockham().Of(radices);
            }
            else if (n <= 4 * OuterCachePoints && (IsWide || n % (Lanes * Lanes) != 0))
            {
                yield return Mirror.Of(new Stockham().Of(radices));
                if (IsWide && n <= InnerCachePoints)
                    yield return Mirror.Of(RowPasses.InPlace(1, radices, radices.Length));
                if (IsWide && n >= InnerCachePoints / 2 && radices.Length > 2)
                    yield return new SplitTag(RowPasses.InPlace(1, radices, radices.Length));
            }
        }
    }

    /// <summary>The ways to do (I(h) ⊗ F(m)) · L(hm,h) on some columns.</summary>
    public IEnumerable<Formula> Rows(int h, int m, int columns)
    {
        long points = (long)h * m * columns;
        var sweeps = points > OuterCachePoints * (threads > 1 ? 0.5 : 1) ? TwoSweeps(h, m).ToList() : [];
        if (sweeps.Count > 0 && points > 64L * OuterCachePoints)
            return sweeps;
        var formulas = new List<Formula>(sweeps);
        foreach (int[] radices in Radices.Best(m, breadth + 1, target, h, columns))
        {
            formulas.Add(RowPasses.InPlace(h, radices, radices.Length));

            // The first pass of Cooley-Tukey runs along one digit, which may not fill a vector.
            if ((h > 1 || radices.Length > 2) && (IsWide || (h > 1 ? h : radices[0]) % Lanes != 0))
                formulas.Add(RowPasses.SelfSorting(h, radices));
            foreach (int room in IsWide ? [InnerCachePoints / 2, OuterCachePoints / 4] : (int[])[OuterCachePoints / 4])
            {
                int outer = Array.FindIndex(Digit.Of(radices), digit => (long)digit.N * digit.B * columns <= room);
                if (points > 4L * room && outer >= 0)
                    formulas.Add(RowPasses.InPlace(h, radices, outer));
            }
        }
        return formulas;
    }

    /// <summary>How many of the columns of F(n) ⊗ I(columns) to take at a time: enough to make long runs, few enough to stay in a cache.</summary>
    public IEnumerable<int> StripWidths(int n, int columns)
    {
        if ((long)n * columns <= InnerCachePoints)
            return [columns];
        int[] rooms = IsWide ? [InnerCachePoints / 2, 2 * InnerCachePoints, OuterCachePoints / 2] : [InnerCachePoints / 2, OuterCachePoints / 2];
        var widths = rooms.Select(room => Math.Max(2 * PointsPerLine, 1 << int.Log2(Math.Max(1, room / n))));
        if ((long)n * columns > 4L * OuterCachePoints)
            widths = widths.Append(16 * PointsPerLine);
        return widths.Append(columns).Select(width => Math.Min(width, columns)).Distinct();
    }

    /// <summary>The divisor that is nearest to a wanted size, with a liking for those that fill vectors.</summary>
    private int Near(int n, int wanted) =>
        Integers.ProperDivisors(n).Append(n).MinBy(divisor => Math.Abs(Math.Log2((double)divisor / wanted)) + 0.5 * Math.Log2(PointsPerLine / Integers.Gcd(PointsPerLine, divisor)));

    /// <summary>The columns should be few enough for a wide strip of them to fit the cache, and so should a good many rows.</summary>
    private IEnumerable<Formula> TwoSweeps(int h, int m)
    {
        double even = Math.Min(Math.Sqrt((double)m / h) / 2, OuterCachePoints / (8.0 * PointsPerLine));
        foreach (int r in Integers.ProperDivisors(m).OrderBy(r => Math.Abs(Math.Log2(r / even))).Take(breadth))
        {
            int s = m / r;
            foreach (int lines in IsWide ? [4, 8, 16] : (int[])[8])
            {
                int rows = Near(h * r, Math.Clamp(4 * OuterCachePoints / s, PointsPerLine, lines * PointsPerLine)), strip = Near(s, 2 * lines * PointsPerLine);
                int[] along = Radices.Best(s, 1, target, h * r)[0], down = Radices.Best(r, 1, target, 1, s)[0];
                var first = rows % Lanes == 0 ? RowPasses.InPlace(rows, along, along.Length) : RowPasses.SelfSorting(rows, along);
                yield return RowPasses.TwoSweeps(h, first, s, RowPasses.InPlace(1, down, down.Length), strip);
            }
        }
    }
}
