using System.Text.Json.Nodes;

namespace Twiddle.Cli;

/// <summary>Explains a formula by its derivation and by the stages that it compiles to.</summary>
internal static class FormulaExplanation
{
    /// <param name="length">The length of the DFT; null for a formula of the user's.</param>
    /// <param name="algorithm">The named algorithm that the derivation starts with, if any.</param>
    /// <param name="derivation">The formula, and how it came about.</param>
    public static Explanation Of(int? length, string? algorithm, Derivation derivation)
    {
        var formula = derivation.Formula;
        string? used = AlgorithmUsed(algorithm, derivation);
        string title = length is null
            ? $"A {formula.Rows} by {formula.Columns} matrix"
            : $"The DFT of length {length}";
        title += used is null ? "" : $", by {used}";
        if (used != algorithm)
            title += $". That is not {algorithm}, which has nothing to split here";
        var explanation = new Explanation(title, formula, formula.CountOperations(), "complex");
        explanation.AddExecuted(formula.CountExecutedOperations());
        explanation.Json["length"] = formula.Columns;
        explanation.Json["algorithm"] = used;
        explanation.Json["requestedAlgorithm"] = algorithm;
        AddSteps(explanation, "Derivation", "derivation", derivation.Steps);
        explanation.AddFormula();
        AddSteps(explanation, "Inside the kernels", "kernelDerivation", derivation.ListKernelSteps());
        AddStages(explanation);
        MachineExplanation.AddProcessors(explanation, length, derivation);
        return explanation;
    }

    public static Explanation OfConvolution(int length)
    {
        // The constants are real, so real data takes just half the work of complex.
        var formula = Algorithms.CircularConvolution(length);
        var (additions, multiplications) = formula.CountOperations();
        string title =
            $"The circular convolution of length {length} with the filter 1/2, 1/3, 1/5, …, by split-nesting";
        var explanation = new Explanation(title, formula, new(additions / 2, multiplications / 2), "real");
        var executed = Kernels.OperationCounts.Of(formula, layout: Lowering.DataLayout.Real);
        explanation.AddExecuted(new(executed.Additions, executed.Multiplications));
        explanation.Json["length"] = length;
        explanation.Json["algorithm"] = "split-nesting";
        explanation.AddFormula();
        AddStages(explanation);
        return explanation;
    }

    /// <summary>
    /// An algorithm with a pass for each factor leaves a prime as it is, to a kernel or to the planner.
    /// </summary>
    private static string? AlgorithmUsed(string? requested, Derivation derivation)
    {
        if (requested is null or "auto" || derivation.Steps.Any(step => step.Rule == requested))
            return requested;
        return derivation.Steps.Concat(derivation.ListKernelSteps()).FirstOrDefault()?.Rule ?? requested;
    }

    private static void AddSteps(
        Explanation explanation, string heading, string key, IReadOnlyList<DerivationStep> steps)
    {
        static string Source(Formula from) => from.ToString().Contains(' ') ? "the whole" : Explanation.Brief(from);
        static string Line(DerivationStep step, int index) =>
            $"{index + 1}. {step.Rule}: {Source(step.From)} → {Explanation.Brief(step.To)}";
        static JsonObject AsJson(DerivationStep step) =>
            new() { ["rule"] = step.Rule, ["from"] = step.From.ToString(), ["to"] = step.To.ToString() };

        explanation.Section(heading, [.. steps.Select(Line)]);
        explanation.Json[key] = new JsonArray([.. steps.Select(AsJson)]);
    }

    private static void AddStages(Explanation explanation)
    {
        var stages = explanation.Formula.ListStages();
        explanation.Section("Stages", [.. stages.Select((stage, i) => $"{i + 1}. {stage}")]);
        explanation.Json["stages"] = new JsonArray(
        [
            .. stages.Select(stage => new JsonObject
            {
                ["kernel"] = stage.Kernel,
                ["iterations"] = stage.Iterations,
                ["factors"] = stage.Factors,
                ["inPlace"] = stage.IsInPlace,
            }),
        ]);
    }
}
