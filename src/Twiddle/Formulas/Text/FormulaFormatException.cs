namespace Twiddle;

/// <summary>Text that is not a formula. The message gives the cause and the column.</summary>
public sealed class FormulaFormatException : FormatException
{
    internal FormulaFormatException(string cause, int position)
        : base(FormattableString.Invariant($"Column {position + 1}: {cause}")) => Position = position;

    /// <summary>The index in the text of the character at fault, counted from 0.</summary>
    public int Position { get; }
}
