using Twiddle.Verification;

namespace Twiddle;

public sealed partial class RuleSet
{
    /// <summary>Reads the text of a rules file, and checks every rule exactly on many sizes.</summary>
    /// <exception cref="FormulaFormatException">
    /// The text is malformed or past a limit; or a rule is false, and the message gives its smallest counterexample.
    /// </exception>
    public static RuleSet Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return RulesReader.Parse(text);
    }

    /// <summary>Reads a rules file, and checks every rule exactly on many sizes.</summary>
    /// <param name="path">A file in UTF-8, or in UTF-16 or UTF-32 with a byte-order mark.</param>
    /// <exception cref="IOException">The file is missing or cannot be read.</exception>
    /// <exception cref="FormulaFormatException">
    /// The text is malformed or past a limit; or a rule is false, and the message gives its smallest counterexample.
    /// </exception>
    public static RuleSet Load(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        return RulesReader.Load(path);
    }
}
