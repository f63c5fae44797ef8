using System.Text.Json;
using System.Text.Json.Nodes;
using Twiddle.Study;

namespace Twiddle.Cli;

/// <summary>Says of each of a user's rules whether it was used, or weighed and beaten, or never weighed.</summary>
internal static class RulesExplanation
{
    /// <param name="explanation">What to add to.</param>
    /// <param name="own">The user's rules.</param>
    /// <param name="steps">The derivation so far, in which rules may have been asked for by name.</param>
    /// <param name="weighing">What the planner did; null if the formula is shown as it stands.</param>
    public static void Add(
        Explanation explanation, RuleSet own, IReadOnlyList<DerivationStep> steps, RuleWeighing? weighing)
    {
        RuleReport ReportOn(string name) => steps.FirstOrDefault(step => step.Rule == name) is { } use
            ? new(name, RuleOutcome.Used, use.From)
            : weighing?.Of(own.Find(name)) ?? new(name, RuleOutcome.NotWeighed);

        List<RuleReport> reports = [.. own.RuleNames.Select(ReportOn)];
        var lines = reports.ConvertAll(report => $"{report.Rule}: {InWords(report, wasPlanned: weighing is not null)}");
        explanation.Section("Your rules", lines, lines.Count);
        explanation.Json["rules"] = new JsonArray([.. reports.Select(AsJson)]);
    }

    private static string InWords(RuleReport report, bool wasPlanned)
    {
        string? subject = report.Subject is null ? null : Explanation.Brief(report.Subject);
        string winner = report.Winner ?? "a kernel";
        return report.Outcome switch
        {
            RuleOutcome.Used => $"used for {subject}.",
            RuleOutcome.Beaten => $"weighed for {subject}, and beaten by {winner}.{Margin(report.CostRatio)}",
            RuleOutcome.WonInVain => $"weighed, and best for {subject}, but the algorithm with that part lost.",
            RuleOutcome.SetAside =>
                $"set aside for {subject}, which {winner} does: another rule gives the same formula, "
                + "or the plan must work in place.",
            _ when wasPlanned => "not weighed: it offers nothing for any transform that the planner met.",
            _ => "not weighed: the formula is shown as it stands. With --algorithm auto it is planned.",
        };
    }

    private static string Margin(double? ratio) => ratio switch
    {
        null => "",
        1 => " They are estimated to take the same time, and the earlier rule wins a tie.",
        _ => $" Its best formula is estimated to take {ratio:0.00} times as long.",
    };

    private static JsonObject AsJson(RuleReport report) => new()
    {
        ["rule"] = report.Rule,
        ["outcome"] = JsonNamingPolicy.KebabCaseLower.ConvertName(report.Outcome.ToString()),
        ["subject"] = report.Subject?.ToString(),
        ["beatenBy"] = report.Outcome == RuleOutcome.Beaten ? report.Winner ?? "kernel" : null,
        ["costRatio"] = report.CostRatio,
    };
}
