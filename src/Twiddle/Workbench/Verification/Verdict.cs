using System.Numerics;

namespace Twiddle;

/// <summary>An entry in which two matrices differ. Rows and columns count from 0.</summary>
/// <param name="Row">The output.</param>
/// <param name="Column">The input.</param>
/// <param name="Actual">The entry of the formula that was verified, computed in double.</param>
/// <param name="Expected">The entry of the formula that it was compared with.</param>
public sealed record EntryDifference(int Row, int Column, Complex Actual, Complex Expected);

/// <summary>Whether two formulas have the same matrix, and how that was decided.</summary>
public sealed class Verdict
{
    /// <summary>The digits of a number in a verdict's text.</summary>
    private const int Digits = 10;

    private Verdict(bool isEquivalent, bool isExact, string method)
    {
        IsEquivalent = isEquivalent;
        IsExact = isExact;
        Method = method;
    }

    /// <summary>Whether the matrices are the same.</summary>
    public bool IsEquivalent { get; }

    /// <summary>Whether the arithmetic was exact. If not, differences at the level of rounding were ignored.</summary>
    public bool IsExact { get; }

    /// <summary>How it was decided, in a sentence.</summary>
    public string Method { get; }

    /// <summary>An entry that differs; null where none does, or the sizes differ.</summary>
    public EntryDifference? Difference { get; private init; }

    /// <summary>
    /// What the fault is, where it is a common one: the sign, the scale, or the order of outputs or inputs.
    /// </summary>
    public string? Diagnosis { get; private init; }

    /// <summary>The entry that differs, the diagnosis and the method, one to a line.</summary>
    public override string ToString()
    {
        string? entry = Difference is null ? null : Describe(Difference);
        return string.Join(Environment.NewLine, new[] { entry, Diagnosis, Method }.OfType<string>());
    }

    internal static Verdict Same(bool isExact, string method) => new(isEquivalent: true, isExact, method);

    internal static Verdict Different(
        bool isExact, string method, EntryDifference? entry = null, string? diagnosis = null) =>
        new(isEquivalent: false, isExact, method) { Difference = entry, Diagnosis = diagnosis };

    internal static string TextOf(Complex number) => NumberText.Of(number, Digits);

    private static string Describe(EntryDifference entry)
    {
        string place = FormattableString.Invariant($"row {entry.Row}, column {entry.Column}");
        return $"The entry in {place} (from 0) is {TextOf(entry.Actual)}, but should be {TextOf(entry.Expected)}.";
    }
}
