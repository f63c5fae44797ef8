using System.Numerics;

namespace Twiddle.Study;

/// <summary>The entries of a diagonal, or of its conjugate, in double.</summary>
internal static class DiagonalEntries
{
    /// <summary>All of them; but for a scale, which has the same everywhere, only one.</summary>
    public static Complex[] Of(Formula diagonal) => diagonal switch
    {
        Conjugated conjugated => Array.ConvertAll(Of(conjugated.Operand), Complex.Conjugate),
        Scaling scaling => [scaling.Factor.Value],
        Spectrum => OfFilter(diagonal),
        _ => [.. Enumerable.Range(0, diagonal.Rows).Select(((Diagonal)diagonal).ValueAt)],
    };

    /// <summary>The compiler finds them all by one FFT, where each alone would be a long sum.</summary>
    private static Complex[] OfFilter(Formula filter)
    {
        Complex[] entries = [.. Enumerable.Repeat(Complex.One, filter.Rows)];
        new CompiledFormula<double>(filter).Apply(entries, entries);
        return entries;
    }
}
