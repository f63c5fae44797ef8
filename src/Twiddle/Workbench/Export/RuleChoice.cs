using System.Globalization;
using Twiddle.Rules;

namespace Twiddle.Export;

/// <summary>Reads a user's choice of a rule, NAME or NAME:K, and uses it.</summary>
internal static class RuleChoice
{
    private const int MostResults = 1000;

    /// <summary>The step to the rule's first result anywhere in a formula, or to its K-th.</summary>
    /// <exception cref="ArgumentException">There is no such rule or no such result.</exception>
    public static DerivationStep Apply(string choice, Formula formula, RuleSet? own, MachineDescription? machine)
    {
        string[] parts = choice.Split(':', 2);
        int wanted = parts is [_, var number] ? ResultNumber(number) : 1;
        var rule = own is null ? RuleBook.Find(parts[0]) : own.Find(parts[0]);
        var all = rule.RewriteAnywhere(formula);

        // Unless one is asked for by number, a result for the machine's own processors comes first.
        if (parts is ["processor-stage" or "processor-form"] && machine is { Processors: > 1 })
            all = all.Take(MostResults).OrderBy(result => ProcessorSteps.ProcessorsOf(result) != machine.Processors);
        var results = all.Take(wanted).ToList();
        if (results.Count == wanted)
            return new(parts[0], formula, results[^1]);
        string found = results.Count switch
        {
            0 => "applies nowhere in",
            1 => "gives only 1 result for",
            _ => $"gives only {results.Count} results for",
        };
        throw new ArgumentException($"The rule {parts[0]} {found} {FormulaPrinter.Brief(formula)}.");
    }

    private static int ResultNumber(string text)
    {
        if (!int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int number) || number < 1)
            throw new ArgumentException($"The number after a rule must be a whole number from 1, not '{text}'.");
        return number <= MostResults
            ? number
            : throw new ArgumentException($"A rule's number can choose among the first {MostResults} results only.");
    }
}
