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

    public IEnumerable<Candidate> Complex(int n, Site site)
    {
        var formulas = new List<Formula>();
        foreach (int[] radices in Orders(n).Where(radices => radices.Length > 1 && (site.Inner > 1 || n <= OuterCachePoints)))
            formulas.Add(site.Inner > 1 ? new Stockham().Of(radices) : Mirror.Of(new Stockham().Of(radices)));
        return [.. formulas.ConvertAll<Candidate>(formula => _ => formula), .. site.Inner < Lanes || site.Inner == 1 ? Rows(1, n, site.Inner) : []];
    }

    /// <summary>The ways to do (I(h) ⊗ F(m)) · L(hm,h).</summary>
    public IEnumerable<Candidate> Rows(int h, int m, int inner)
    {
        foreach (int[] radices in Orders(m).Where(radices => h > 1 || radices.Length > 1))
        {
            yield return _ => RowPasses.InPlace(h, radices, radices.Length);
            if (h > 1 || radices.Length > 2)
                yield return _ => RowPasses.SelfSorting(h, radices);
        }
        if ((long)h * m * inner > OuterCachePoints || threads > 1)
        {
            foreach (int r in Integers.ProperDivisors(m).OrderBy(r => Math.Abs(Math.Log((double)r * r * h / m))).Take(breadth / 2))
            {
                int s = m / r, b = Near(h * r, 2 * PointsPerLine), strip = Near(s, 4 * PointsPerLine);
                yield return parts => RowPasses.TwoSweeps(h, RowPasses.InPlace(b, Orders(s).First(), 99), s, parts.Fit(F(r), new(1, strip)), strip);
            }
        }
    }

    /// <summary>How many of the columns of F(n) ⊗ I(inner) to take at a time.</summary>
    public IEnumerable<int> StripWidths(int n, int inner) =>
        (long)n * inner <= InnerCachePoints || inner <= 4 * PointsPerLine ? [inner] : [inner, 4 * PointsPerLine];

    private static int Near(int n, int wanted) => Integers.ProperDivisors(n).Append(n).MinBy(divisor => Math.Abs(Math.Log((double)divisor / wanted)));

    private IEnumerable<int[]> Orders(int n) => Radices.Best(n, breadth, target).Select(radices => radices.Reverse().ToArray());
}
