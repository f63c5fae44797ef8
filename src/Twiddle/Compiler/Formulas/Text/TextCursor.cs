using System.Globalization;

namespace Twiddle.Formulas;

/// <summary>A place in formula text. It skips white space and comments, and counts nesting.</summary>
internal sealed class TextCursor(string text)
{
    private const int LongestName = 64;

    /// <summary>A few levels more than a tree may have: the arguments of a leaf are in parentheses too.</summary>
    private const int DeepestParentheses = Formula.DeepestNesting + 4;

    private int position;
    private int depth;

    /// <summary>Where the next token starts.</summary>
    public int Position
    {
        get
        {
            while (position < text.Length && (char.IsWhiteSpace(text[position]) || text[position] == '#'))
            {
                int length = text[position] == '#' ? text.AsSpan(position).IndexOfAny('\n', '\r') : 1;
                position = length < 0 ? text.Length : position + length;
            }
            return position;
        }
    }

    public bool IsAtEnd => Position == text.Length;

    public char Next => IsAtEnd ? '\0' : text[position];

    /// <summary>
    /// Runs a constructor, and blames the text at <paramref name="start"/> for any argument that it refuses.
    /// </summary>
    public static TResult At<TResult>(int start, Func<TResult> make)
    {
        try
        {
            return make();
        }
        catch (ArgumentException refusal)
        {
            throw new FormulaFormatException(refusal.Message, start);
        }
    }

    public static bool IsNameLetter(char letter) => char.IsAsciiLetterOrDigit(letter) || letter == '_';

    /// <summary>Takes a whole word, and not the start of a longer one.</summary>
    public bool TakeWord(string word)
    {
        int end = Position + word.Length;
        return (end >= text.Length || !IsNameLetter(text[end])) && Take(word);
    }

    public bool Take(string token)
    {
        bool isThere = text.AsSpan(Position).StartsWith(token, StringComparison.Ordinal);
        if (isThere)
            position += token.Length;
        return isThere;
    }

    /// <summary>Whether a name and then = come next. It takes nothing.</summary>
    public bool IsAtAssignment()
    {
        int start = Position;
        bool isThere = TakeName() != "" && Next == '=';
        position = start;
        return isThere;
    }

    public void Expect(string token)
    {
        if (!Take(token))
            throw Expected($"'{token}'");
    }

    /// <summary>Takes the characters that pass a test, with no white space before or among them.</summary>
    public string TakeRun(Func<char, bool> belongs)
    {
        int start = position;
        while (position < text.Length && belongs(text[position]))
            position++;
        return text[start..position];
    }

    /// <summary>Takes a letter and the letters, digits and underscores after it; empty where no name starts.</summary>
    public string TakeName() => TakeName(IsNameLetter);

    public string TakeName(Func<char, bool> belongs)
    {
        int start = Position;
        string name = char.IsAsciiLetter(Next) ? TakeRun(belongs) : "";
        return name.Length <= LongestName
            ? name
            : throw new FormulaFormatException($"The name is past the limit of {LongestName} characters.", start);
    }

    public long TakeInteger()
    {
        int start = Position;
        bool isNegative = Take("-");
        string digits = TakeRun(char.IsAsciiDigit);
        if (digits.Length == 0)
            throw Expected("a whole number");
        if (!long.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out long value))
            throw new FormulaFormatException("The number is too large.", start);
        return isNegative ? -value : value;
    }

    public List<TItem> TakeList<TItem>(Func<TItem> item)
    {
        List<TItem> items = [item()];
        while (Take(","))
            items.Add(item());
        return items;
    }

    public TResult Enclosed<TResult>(string open, Func<TResult> inside, string close)
    {
        int start = Position;
        Expect(open);
        var result = Nested(start, inside);
        Expect(close);
        return result;
    }

    /// <summary>Reads something that stands inside what starts at a position.</summary>
    public TResult Nested<TResult>(int start, Func<TResult> inside)
    {
        if (++depth > DeepestParentheses)
            throw TooDeep(start);
        var result = inside();
        depth--;
        return result;
    }

    public static FormulaFormatException TooDeep(int position) =>
        new($"The formula is nested past the limit of {Formula.DeepestNesting} levels.", position, FaultKind.PastLimit);

    public FormulaFormatException Expected(string what)
    {
        if (IsAtEnd)
            return new($"Expected {what}, but the text ends.", position);
        string found = char.IsControl(Next) || char.IsSurrogate(Next) ? $"U+{(int)Next:X4}" : $"'{Next}'";
        return new($"Expected {what}, but found {found}.", position);
    }
}
