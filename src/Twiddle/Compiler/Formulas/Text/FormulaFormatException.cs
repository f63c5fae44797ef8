namespace Twiddle;

/// <summary>
/// Text that is not a formula, or not a file of true rules. The message gives the cause and the place.
/// </summary>
public sealed class FormulaFormatException : FormatException
{
    internal FormulaFormatException(string cause, int position, FaultKind kind = FaultKind.Malformed)
        : this(cause, cause, position, kind)
    {
    }

    private FormulaFormatException(string message, string cause, int position, FaultKind kind)
        : base(message)
    {
        Cause = cause;
        Position = position;
        Kind = kind;
    }

    /// <summary>The index in the text of the character at fault, counted from 0.</summary>
    public int Position { get; }

    /// <summary>The line of that character, counted from 1.</summary>
    public int Line { get; private init; }

    /// <summary>The place of that character in its line, counted from 1.</summary>
    public int Column { get; private init; }

    internal string Cause { get; }

    internal FaultKind Kind { get; }

    /// <summary>Whether the cause already names the definition that was being expanded.</summary>
    internal bool NamesDefinition { get; init; }

    /// <summary>The same fault, with its line and column in the text that it was found in.</summary>
    internal FormulaFormatException In(SourceText source)
    {
        var (line, column) = source.Locate(Position);
        return new($"{source.Describe(Position)}: {Cause}", Cause, Position, Kind) { Line = line, Column = column };
    }
}

/// <summary>Why text is refused.</summary>
internal enum FaultKind
{
    Malformed,
    MissingValue,
    PastLimit,
    FalseRule,
}
