using System.Numerics;

namespace Twiddle.Verification;

/// <summary>
/// One trial in one field. Where the formulas differ, it finds an entry, and looks for the common mistakes.
/// </summary>
internal sealed class ExactComparison<T>(FieldEvaluator<T> field, Formula actual, Formula expected)
    where T : IEquatable<T>, IComparable<T>
{
    /// <summary>The verdict, where this field shows a difference; otherwise null.</summary>
    public Verdict? Refute(bool explains)
    {
        var vector = new GeometricVector<T>(field, actual.Columns);
        var output = vector.Through(actual);
        int row = output.AsSpan().CommonPrefixLength(vector.Through(expected));
        if (row == output.Length)
            return null;
        if (!explains)
            return Verdict.Different(isExact: true, Verifier.DifferInField);

        var unit = field.Filled(actual.Rows, 0);
        unit[row] = field.Constant(1);
        var actualRow = field.Apply(actual.Transpose(), unit);
        int column = actualRow.AsSpan().CommonPrefixLength(field.Apply(expected.Transpose(), unit));
        var entry = NumericalComparison.EntryAt(actual, expected, row, column, Complex.One);
        string? diagnosis = Verifier.DiagnoseDecimals(entry) ?? Diagnose(vector, output, entry);
        return Verdict.Different(isExact: true, Verifier.DifferInField, entry, diagnosis);
    }

    /// <summary>The sources of the permutation that turns one vector into another; null if there is none.</summary>
    private static int[]? Reordering(T[] result, T[] original)
    {
        T[] sortedResult = [.. result], sortedOriginal = [.. original];
        int[] places = [.. Enumerable.Range(0, result.Length)], sources = [.. places];
        Array.Sort(sortedResult, places);
        Array.Sort(sortedOriginal, sources);
        Array.Sort(places, sources);
        return sortedResult.AsSpan().SequenceEqual(sortedOriginal) ? sources : null;
    }

    private string? Diagnose(GeometricVector<T> vector, T[] output, EntryDifference entry)
    {
        bool isDft = expected is Dft or Conjugated { Operand: Dft };
        string name = isDft ? expected.ToString() : "B";
        string? fault = FaultInOutputs(vector, output, entry, name) ?? FaultInInputs(name);
        string subject = isDft ? "It is the DFT" : "It is the other formula, B,";
        return fault is null ? null : $"{subject} but for {fault}.";
    }

    private string? FaultInOutputs(GeometricVector<T> vector, T[] output, EntryDifference entry, string name)
    {
        string mirrorName = expected is Conjugated { Operand: Dft dft } ? dft.ToString() : $"conj({name})";
        var wanted = vector.Through(expected);
        var mirrored = vector.Through(Conj(expected));
        string ScaleOver(Complex other) => Verdict.TextOf(entry.Actual / other);

        if (output.AsSpan().SequenceEqual(mirrored))
            return $"the sign of the exponent: it equals {mirrorName}";
        if (IsMultiple(output, wanted))
            return $"the scale: it is {ScaleOver(entry.Expected)} times {name}";
        if (IsMultiple(output, mirrored))
            return $"the sign and the scale: it is {ScaleOver(Complex.Conjugate(entry.Expected))} times {mirrorName}";

        int[]? order = Reordering(output, wanted);
        if (order is not null && PermutationNames.Of(order) is { } named)
            return $"the output order: it equals {named} * {name}";
        int[]? mirroredOrder = Reordering(output, mirrored);
        if (mirroredOrder is not null && PermutationNames.Of(mirroredOrder) is { } mirroredName)
            return $"the output order and the sign: it equals {mirroredName} * {mirrorName}";
        if (order is not null)
            return $"the output order: its outputs are numbers {PermutationNames.List(order)} of {name}";
        return null;
    }

    /// <summary>The inputs of a formula are the outputs of its transpose.</summary>
    private string? FaultInInputs(string name)
    {
        var vector = new GeometricVector<T>(field, actual.Rows);
        int[]? order = Reordering(vector.Through(actual.Transpose()), vector.Through(expected.Transpose()));
        if (order is null)
            return null;
        return PermutationNames.Of(order) is { } named
            ? $"the input order: it equals {name} * {named.Transpose()}"
            : $"the input order: its inputs are numbers {PermutationNames.List(order)} of {name}";
    }

    private bool IsMultiple(T[] result, T[] original)
    {
        var zero = field.Constant(0);
        int pivot = Array.FindIndex(original, value => !value.Equals(zero));
        if (pivot < 0 || result[pivot].Equals(zero))
            return false;
        bool HasSameRatio(int i) =>
            field.Multiply(result[i], original[pivot]).Equals(field.Multiply(original[i], result[pivot]));
        return Enumerable.Range(0, result.Length).All(HasSameRatio);
    }
}
