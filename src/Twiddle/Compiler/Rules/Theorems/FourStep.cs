namespace Twiddle.Rules;

/// <summary>
/// The vector form on the most nearly square array: column transforms, a transposition, twiddles, column transforms.
/// </summary>
internal sealed class FourStep : BreakdownRule
{
    public override string Name => "four-step";

    /// <summary>The largest proper divisor that is at most the square root; none for a prime.</summary>
    public static IEnumerable<int> ShortSide(int size) =>
        Integers.ProperDivisors(size).Where(r => (long)r * r <= size).TakeLast(1);

    public override IEnumerable<Formula> Expand(Dft dft) =>
        from r in ShortSide(dft.Size) select VectorForm.Of(r, dft.Size / r);
}
