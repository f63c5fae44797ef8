namespace Twiddle.Rules;

/// <summary>
/// Linear convolution by evaluation and interpolation, y = Int · (D h ∘ D x), nested from the forms for 2 points
/// (at 0, ∞ and 1) and for 3 (at 0, 1, -1, 2 and ∞). Selesnick and Burrus 1996.
/// </summary>
internal static class ToomCook
{
    private static readonly Formula EvaluateTwo = new MatrixLiteral([1, 0], [0, 1], [1, 1]);

    // Three steps share their sums, and so take 7 additions.
    private static readonly Formula EvaluateThree = Kernel(
        new MatrixLiteral([1, 0, 0, 0, 0], [0, 1, 0, 0, 0], [0, 0, 1, 0, 0], [0, 1, 0, 1, 0], [0, 0, 0, 0, 1])
        * new MatrixLiteral([1, 0, 0, 0], [1, 1, 0, 0], [1, 0, 1, 0], [0, 2, 1, 0], [0, 0, 0, 1])
        * new MatrixLiteral([1, 0, 0], [0, 1, 1], [0, -1, 1], [0, 0, 1]));

    private static readonly Formula InterpolateTwo = new MatrixLiteral([1, 0, 0], [-1, -1, 1], [0, 1, 0]);

    private static readonly Formula InterpolateThree = Scale(5, Scalar.Ratio(1, 6)) * new MatrixLiteral(
        [6, 0, 0, 0, 0],
        [-3, 6, -2, -1, 12],
        [-6, 3, 3, 0, -6],
        [3, -3, -1, 1, -12],
        [0, 0, 0, 0, 6]);

    /// <summary>
    /// The length whose form serves a given one. A length with a prime factor above 3 is padded with zeros, since forms
    /// with more points are badly conditioned; each factor of 3 costs accuracy too, so padding brings in at most one.
    /// </summary>
    public static int PaddedLength(int length) =>
        Integers.LargestPrimeFactor(length) <= 3
            ? length
            : (int)Integers.Smooth(length, 2L * length, 2, 3).Find(padded => padded % 9 != 0);

    /// <summary>The factors whose tensor product is D, for a length of the form 2^a·3^b.</summary>
    public static IEnumerable<Formula> Evaluations(int length) =>
        Integers.PrimeFactors(length).Select(r => r == 2 ? EvaluateTwo : EvaluateThree);

    /// <summary>Int, with a zero after its 2·length - 1 outputs.</summary>
    public static Formula Interpolation(int length)
    {
        if (length == 1)
            return I(2, 1);
        int r = Integers.PrimeFactors(length)[0];
        int s = length / r;

        // The inner products are 2s long and start s apart, so their halves overlap and are added.
        var overlap = MatrixLiteral.Of(2 * r, 2 * (2 * r - 1), (row, column) => column / 2 + column % 2 == row ? 1 : 0);
        var outer = r == 2 ? InterpolateTwo : InterpolateThree;
        return s == 1 ? I(2 * r, 2 * r - 1) * outer : Tensor(overlap, I(s)) * Tensor(outer, Interpolation(s));
    }
}
