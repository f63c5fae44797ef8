using System.Numerics;
using System.Text.Json.Nodes;
using Twiddle.Formulas;
using Twiddle.Study;

namespace Twiddle.Cli;

/// <summary>Lists the constants of a formula's diagonals, numbered as in Selesnick and Burrus's Table III.</summary>
internal static class ConstantsExplanation
{
    private const int MostConstants = 1 << 20, Digits = 15;

    public static void Add(Explanation explanation)
    {
        List<Formula> diagonals = [.. DiagonalsIn(explanation.Formula).Distinct()];
        if (diagonals.Sum(diagonal => (long)diagonal.Rows) is > MostConstants and var count)
            throw new InputException($"--constants lists up to {MostConstants} entries, but the formula has {count}.");
        Complex[] constants = [.. diagonals.SelectMany(DiagonalEntries.Of).Where(entry => entry != 1)];
        if (!Array.TrueForAll(constants, Complex.IsFinite))
            throw new InputException("The formula has a constant that is too large for a double.");
        string[] lines = [.. constants.Select((constant, i) => $"u({i + 1}) = {InWords(constant)}")];
        explanation.Section(
            "Constants other than 1, in the order in which they act",
            lines.Length > 0 ? lines : ["None: all multiplications are inside transforms or matrices."],
            MostConstants);
        explanation.Json["constants"] =
            new JsonArray([.. constants.Select(constant => new JsonArray(constant.Real, constant.Imaginary))]);
    }

    private static string InWords(Complex constant) => Numerics.NumberText.Of(constant, Digits);

    private static IEnumerable<Formula> DiagonalsIn(Formula formula) =>
        LoopTerms.Of(formula, isOpened: node => node is not Diagonal).SelectMany(term => term.Factor switch
        {
            DirectSum sum => sum.Operands.SelectMany(DiagonalsIn),
            OperandDiagonal or Conjugated { Operand: OperandDiagonal } => [],
            Diagonal or Conjugated { Operand: Diagonal } => [term.Factor],
            _ => [],
        });
}
