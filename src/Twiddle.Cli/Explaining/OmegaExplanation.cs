using System.Text.Json.Nodes;
using Twiddle.Rules;
using Twiddle.Study;

namespace Twiddle.Cli;

/// <summary>Lists a program for an omega network, and runs it on the simulator.</summary>
internal static class OmegaExplanation
{
    /// <summary>The paper's example has four.</summary>
    private const int UsualProcessors = 4;

    /// <summary>Up to this length the listing shows every load.</summary>
    private const int LongestDetailed = 64;

    /// <param name="subject">A DFT, or a tensor power of F(2).</param>
    /// <param name="processors">The size of the network, if it was given.</param>
    /// <param name="radices">2 for one pass to a load, or the size of a load for as many as it allows.</param>
    public static Explanation Of(Formula subject, int? processors, int[]? radices)
    {
        int n = subject.Columns;
        int p = processors ?? UsualProcessors;
        if (radices is not (null or [2]) && !radices.SequenceEqual([2 * p]))
            throw new InputException($"On an omega network of {p} processors, --radix is 2 or {2 * p}.");
        bool isDft = subject is Formulas.Dft;
        var program = new OmegaProgram(n, p, usesModules: radices is not [2], isDft);

        // wht(n) takes real parts, so it is the tensor power on real data only.
        bool isOfReals = subject is Formulas.WalshHadamardTransform;
        if (isOfReals)
            subject = OmegaNetwork.TensorPower(n);
        if (!isDft && !subject.IsEquivalentTo(OmegaNetwork.TensorPower(n)))
        {
            throw new InputException(
                "An omega network takes a length, or a tensor power of F(2) such as \"tensor(i = 1..6, F(2))\".");
        }
        double error = Simulation.Check(program.Run, subject);

        string title = isDft ? $"The DFT of length {n}" : $"The tensor product of {int.Log2(n)} copies of F(2)";
        title += isOfReals ? $", which is wht({n}) for real input," : "";
        title += $" on an omega network of {p} processors";
        var explanation = new Explanation(title, program.Formula, program.Formula.CountOperations(), "complex");
        explanation.AddFormula();
        string[] listing = [.. program.Rounds.SelectMany((round, i) => Describe(program, round, i + 1))];
        explanation.Section("Program", listing, listing.Length);
        explanation.Section("Steps", [
            $"{program.Passes} passes through the network, in {program.Rounds.Count} rounds of {program.Loads} loads. "
            + $"In a pass, processor k takes the words k and k + {p}, "
            + "and gives their sum and difference as words 2k and 2k + 1."]);
        string order = isDft ? ", read out in bit-reversed order," : "";
        explanation.Section("Simulation", [$"On random input{order} the relative error is {error:0.0e0}."]);

        explanation.Json["length"] = n;
        explanation.Json["machine"] = "omega";
        explanation.Json["processors"] = p;
        explanation.Json["rounds"] = program.Rounds.Count;
        explanation.Json["passes"] = program.Passes;
        explanation.Json["simulationError"] = error;
        explanation.Json["program"] = new JsonArray([.. listing.Select(line => JsonValue.Create(line))]);
        return explanation;
    }

    private static IEnumerable<string> Describe(OmegaProgram program, OmegaRound round, int number)
    {
        int n = program.Formula.Columns;
        string passes = round.Multipliers.Length == 1 ? "1 pass" : $"{round.Multipliers.Length} passes";
        yield return $"round {number}: load by {round.Routing}; each load makes {passes}";
        if (n > LongestDetailed)
            yield break;
        var sources =
            round.Routing.Evaluate([.. Enumerable.Range(0, n).Select(place => (System.Numerics.Complex)place)]);
        int[][] exponents = Array.ConvertAll(round.Multipliers, PeaseProgram.Exponents);
        for (int start = 0; start < n; start += program.Words)
        {
            var words = start..(start + program.Words);
            yield return $"  load   {string.Join(' ', sources[words].Select(place => place.Real))}";
            foreach (int[] pass in exponents)
            {
                // Only the second word of each processor has a twiddle.
                int[] powers = [.. pass[words].Where((_, word) => word % 2 == 1)];
                bool hasTwiddles = Array.Exists(powers, power => power != 0);
                yield return hasTwiddles ? $"  pass   with w({n},k) for k = {string.Join(' ', powers)}" : "  pass";
            }
            yield return $"  store  {start} to {start + program.Words - 1}";
        }
    }
}
