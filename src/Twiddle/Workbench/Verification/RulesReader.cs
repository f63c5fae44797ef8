using System.Text;
using Twiddle.Rules.Written;

namespace Twiddle.Verification;

/// <summary>Reads a rules file, and checks every rule in it.</summary>
internal static class RulesReader
{
    public static RuleSet Parse(string text) => Read(new(text.TrimStart('\uFEFF'), IsRules: true));

    public static RuleSet Load(string path)
    {
        using var reader = new StreamReader(path, Encoding.UTF8);
        return Read(reader, path);
    }

    public static RuleSet Read(TextReader reader, string path)
    {
        // One character more than the parser takes, so that it refuses an endless file.
        char[] text = new char[RulesParser.LongestText + 1];
        int length = reader.ReadBlock(text);
        return Read(new(new(text, 0, length), IsRules: true, path));
    }

    private static RuleSet Read(SourceText source)
    {
        try
        {
            var file = new RulesParser(source);
            var allowance = new CheckingAllowance();
            var evidence = file.Rules.ConvertAll(rule => new RuleCheck(rule, allowance).Run());
            var rules = file.Rules.ConvertAll(rule => new WrittenRule(rule, RuleCheck.Refute));
            return new(file.Definitions, rules, evidence) { Path = source.Path };
        }
        catch (FormulaFormatException fault)
        {
            throw fault.In(source);
        }
    }
}
