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
    internal Verdict(bool isEquivalent, bool isExact, string method) => (IsEquivalent, IsExact, Method) = (isEquivalent, isExact, method);

    /// <summary>Whether the matrices are the same.</summary>
    public bool IsEquivalent { get; }

    /// <summary>Whether the arithmetic was exact. If not, differences at the level of rounding were ignored.</summary>
    public bool IsExact { get; }

    /// <summary>How it was decided, in a sentence.</summary>
    public string Method { get; }

    /// <summary>An entry that differs; null where none does, or the sizes differ.</summary>
    public EntryDifference? Difference { get; internal init; }

    /// <summary>What the fault is, where it is a common one: the sign, the scale, or the order of outputs or inputs.</summary>
    public string? Diagnosis { get; internal init; }

    /// <summary>The entry that differs, the diagnosis and the method, one to a line.</summary>
    public override string ToString()
    {
        string? entry = Difference is var (row, column, actual, expected)
            ? FormattableString.Invariant(
                $"The entry in row {row}, column {column} (from 0) is {NumberText.Of(actual, 10)}, but should be {NumberText.Of(expected, 10)}.")
            : null;
        return string.Join(Environment.NewLine, new[] { entry, Diagnosis, Method }.OfType<string>());
    }
}
