namespace Twiddle.Rules.Fitting;

/// <summary>
/// Formulas for (I(h) ⊗ F(m)) · L(hm,h): h interleaved transforms, with the results one after another. They are the first passes of a
/// transform of hm points (Swarztrauber's Method B), so h = 1 gives F(m). Radices are listed from the last pass to the first.
/// The first pass transposes in registers; in the others, neighbouring lanes take neighbouring bins.
/// </summary>
internal static class RowPasses
{
    /// <summary>Up to this many twiddles, a pass has one table. Past it, two small ones are faster, though they take two multiplications.</summary>
    private const int LargestTable = 1 << 16;

    /// <summary>Cooley-Tukey: every pass but the first is in place. The first few after it run on one block at a time.</summary>
    /// <param name="h">The number of transforms.</param>
    /// <param name="radices">The factors of m.</param>
    /// <param name="outer">How many of the last passes run over all the data.</param>
    public static Formula InPlace(int h, int[] radices, int outer)
    {
        var digits = Digit.Of([h, .. radices])[1..];
        var passes = Array.ConvertAll(digits, digit => Pass(digit.A, digit));
        if (outer < digits.Length - 2)
        {
            int blocks = digits[outer].A;
            passes = [.. passes[..outer], Tensor(I(blocks), Compose(Array.ConvertAll(digits[outer..^1], digit => Pass(digit.A / blocks, digit)))), passes[^1]];
        }
        return Compose(passes) * R(h == 1 ? radices : [h, .. radices]);
    }

    /// <summary>Swarztrauber's variant of Stockham: no digit reversal, so the first pass has one long loop whatever the radices.</summary>
    public static Formula SelfSorting(int h, int[] radices) =>
        Compose(Array.ConvertAll(Digit.Of([h, .. radices])[1..], digit => Pass(digit.A, digit) * Tensor(L(digit.A * digit.N, digit.A), I(digit.B))));

    /// <summary>
    /// Two sweeps through memory, for m = rs (Bailey's four steps, by Johnson et al.'s segment identity). The first takes the
    /// transforms of s points a few at a time, and the second the transforms of r points in strips.
    /// </summary>
    /// <param name="h">The number of transforms.</param>
    /// <param name="rows">(I(b) ⊗ F(s)) · L(bs,b), for some b that divides hr.</param>
    /// <param name="s">The size of the first transforms.</param>
    /// <param name="columns">A formula for F(r).</param>
    /// <param name="strip">The columns in a strip, which divides s.</param>
    public static Formula TwoSweeps(int h, Formula rows, int s, Formula columns, int strip)
    {
        int r = columns.Rows, b = rows.Rows / s, blocks = h * r / b;
        var first = Tensor(L(h * r, h), I(s)) * Tensor(I(blocks), OwnPass(rows)) * Tensor(L(blocks * s, blocks), I(b));
        return Tensor(I(h), new StripsTag(columns, strip), I(s)) * Tensor(I(h), Twiddles(r, s, strip)) * OwnPass(first);
    }

    /// <summary>T(nb,b), as one diagonal or, if that is large, two.</summary>
    public static Formula Twiddles(int n, int b)
    {
        var runs = (long)n * b <= LargestTable ? [] : Integers.ProperDivisors(b).FindAll(run => run >= 16 && (long)run * run <= 2L * b);
        return runs.Count == 0 ? T(n * b, b) : Twiddles(n, b, runs.MaxBy(run => (Integers.Gcd(run, 8), run)));
    }

    /// <summary>T(nb,b) = (T(nb/c, b/c) ⊗ I(c)) · W(nb, n, b/c, c), since w^(i·(jc + k)) = w^(ijc) · w^(ik).</summary>
    private static Formula Twiddles(int n, int b, int c) => Tensor(T(n * (b / c), b / c), I(c)) * new TwiddleBlock((long)n * b, n, b / c, c);

    public static Formula Pass(int a, Digit digit) => Tensor(I(a), F(digit.N), I(digit.B)) * Tensor(I(a), Twiddles(digit.N, digit.B));
}
