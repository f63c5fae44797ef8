using System.Text.Json.Nodes;
using Twiddle.Formulas;

namespace Twiddle.Cli;

/// <summary>Lists a program for Pease's machine, and runs it on the simulator.</summary>
internal static class PeaseExplanation
{
    private const int LongestMask = 64;

    /// <param name="program">The program.</param>
    /// <param name="subject">The formula that it is to compute.</param>
    public static Explanation Of(PeaseProgram program, Formula subject)
    {
        int n = program.Formula.Columns;
        var (title, result) = subject switch
        {
            Dft => ($"The DFT of length {n}", "the DFT"),
            Conjugated { Operand: Dft } => ($"The DFT of length {n} with the sign +1", subject.ToString()),
            _ => ($"A {n} by {n} matrix", "the formula"),
        };
        var explanation = new Explanation(
            $"{title} on Pease's machine", program.Formula, program.Formula.CountOperations(), "complex");
        explanation.AddFormula();

        string[] listing = [.. program.Instructions.Select(step => Describe(step, n))];
        var numbered = listing.Select((line, i) => $"{i + 1,3}  pass {program.Instructions[i].Pass,-2}  {line}");
        explanation.Section("Program", [.. numbered], listing.Length);

        int shuffles = program.Instructions.Count(step => step.Operation == PeaseOperation.Shuffle);
        int combinations = program.Instructions.Count(step => step.Operation == PeaseOperation.Combine);
        int multiplications = listing.Length - shuffles - combinations;
        double error = Simulation.Check(input => program.Run(input), subject);
        explanation.Section(
            "Steps",
            [$"{multiplications} multiplication steps, {shuffles} shuffles and {combinations} combining steps"]);
        string loading = program.ReordersInput ? "loaded in the order of the first pass and " : "";
        string order = subject is Dft or Conjugated { Operand: Dft } && !program.ReordersInput
            ? "in digit-reversed order"
            : "from where it lies";
        explanation.Section("Simulation", [
            $"On random input, {loading}read out {order}, it is {result} to a relative error of {error:0.0e0}."]);

        explanation.Json["length"] = n;
        explanation.Json["machine"] = "pease";
        explanation.Json["multiplicationSteps"] = multiplications;
        explanation.Json["shuffleSteps"] = shuffles;
        explanation.Json["combiningSteps"] = combinations;
        explanation.Json["simulationError"] = error;
        explanation.Json["program"] = new JsonArray([.. listing.Select(line => JsonValue.Create(line))]);
        return explanation;
    }

    private static char InMask(int exponent) => exponent == 0 ? '0' : '1';

    private static string Describe(PeaseInstruction step, int n)
    {
        var exponents = Enumerable.Range(0, n).Select(step.ExponentAt);
        return step.Operation switch
        {
            PeaseOperation.Shuffle => step.Radix == 2 ? "perfect shuffle" : $"{step.Radix}-way shuffle",
            PeaseOperation.Combine when step.Radix == 2 => "sum and difference",
            PeaseOperation.Combine => $"DFT of each {step.Radix} neighbours"
                + (step.Combination is Conjugated or Product { Operands: [_, Conjugated] } ? ", with the sign +1" : "")
                + (step.Combination!.Operands is [var order, _] ? $", left in the order {order}" : ""),
            PeaseOperation.StoredMultiply =>
                "multiply by stored powers of w" + (n <= LongestMask ? $": {string.Join(' ', exponents)}" : ""),
            _ when n <= LongestMask =>
                $"multiply by w({n},{step.Power}) under the mask {string.Concat(exponents.Select(InMask))}",
            _ => $"multiply by w({n},{step.Power}) in {exponents.Count(k => k != 0)} cells",
        };
    }
}
