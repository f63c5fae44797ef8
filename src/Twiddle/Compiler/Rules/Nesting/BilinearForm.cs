namespace Twiddle.Rules;

/// <summary>
/// An algorithm in three parts: additions, one multiplication by a constant for each of their results,
/// and more additions. The constants are the row sums of <paramref name="Constants"/>.
/// </summary>
internal sealed record BilinearForm(Formula After, Formula Constants, Formula Before)
{
    public int Multiplications => Constants.Rows;

    /// <summary>Two forms side by side.</summary>
    public static BilinearForm operator +(BilinearForm a, BilinearForm b) =>
        new(Sum(a.After, b.After), Sum(a.Constants, b.Constants), Sum(a.Before, b.Before));

    public static BilinearForm operator *(Formula additions, BilinearForm form) =>
        form with { After = additions * form.After };

    public static BilinearForm operator *(BilinearForm form, Formula additions) =>
        form with { Before = form.Before * additions };

    /// <summary>A matrix of ones: a row of them adds, and a column copies.</summary>
    public static Formula Ones(int rows, int columns) =>
        rows * columns == 1 ? I(1) : MatrixLiteral.Of(rows, columns, (_, _) => 1);

    /// <summary>y[k] = x[the k-th source].</summary>
    public static Formula Reading(IEnumerable<int> sources)
    {
        int[] list = [.. sources];
        return list.SequenceEqual(Enumerable.Range(0, list.Length)) ? I(list.Length) : new PermutationLiteral(list);
    }

    /// <summary>The inverse of <see cref="Reading"/>: y[the k-th place] = x[k].</summary>
    public static Formula Writing(IEnumerable<int> places) =>
        Reading(places.Index().OrderBy(entry => entry.Item).Select(entry => entry.Index));

    public Formula ToFormula() => After * (Constants is Identity ? Constants : new RowSumDiagonal(Constants)) * Before;
}
