using System.Numerics;
using Twiddle.Rules;

namespace Twiddle.Study;

/// <summary>
/// The DFT, or a tensor power of F(2), as a program for an omega network with a fixed number of processors.
/// </summary>
internal sealed class OmegaProgram
{
    private readonly Formula readOut;

    /// <exception cref="ArgumentException">
    /// The sizes are not powers of 2, or the data do not fill the network.
    /// </exception>
    public OmegaProgram(int length, int processors, bool usesModules, bool isDft)
    {
        if (!int.IsPow2(processors))
            throw new ArgumentException($"An omega network has a power of 2 of processors, not {processors}.");
        if (!int.IsPow2(length) || length < 2 * processors || length > OmegaNetwork.MostPoints)
        {
            throw new ArgumentException(
                $"An omega network of {processors} processors takes powers of 2 "
                + $"from {2 * processors} to {OmegaNetwork.MostPoints}, not {length}.");
        }
        Processors = processors;
        Formula = OmegaNetwork.Of(length, processors, usesModules, isDft);
        Rounds = OmegaNetwork.Rounds(length, processors, usesModules, isDft);
        readOut = OmegaNetwork.ReadOut(length, isDft);
    }

    public int Processors { get; }

    public Formula Formula { get; }

    public IReadOnlyList<OmegaRound> Rounds { get; }

    /// <summary>The words that the network holds: two for each processor.</summary>
    public int Words => 2 * Processors;

    /// <summary>How many times the network is filled in a round.</summary>
    public int Loads => Formula.Columns / Words;

    public int Passes => Loads * Rounds.Sum(round => round.Multipliers.Length);

    /// <summary>The simulator. It never holds more than one load in the network.</summary>
    public Complex[] Run(Complex[] input)
    {
        Complex[] memory = [.. input];
        foreach (var round in Rounds)
        {
            memory = round.Routing.Apply(memory);
            int[][] exponents = Array.ConvertAll(round.Multipliers, PeaseProgram.Exponents);
            for (int start = 0; start < memory.Length; start += Words)
            {
                var words = memory[start..(start + Words)];
                foreach (int[] pass in exponents)
                    words = Pass(words, pass.AsSpan(start, Words));
                words.CopyTo(memory, start);
            }
        }
        return readOut.Apply(memory);
    }

    /// <summary>
    /// The wires bring processor k the words k and k + p. It multiplies them, and gives their sum and difference.
    /// </summary>
    private Complex[] Pass(Complex[] words, ReadOnlySpan<int> exponents)
    {
        var results = new Complex[Words];
        for (int k = 0; k < Processors; k++)
        {
            var first = words[k] * Octant.Root(Formula.Columns, exponents[2 * k]);
            var second = words[k + Processors] * Octant.Root(Formula.Columns, exponents[2 * k + 1]);
            results[2 * k] = first + second;
            results[2 * k + 1] = first - second;
        }
        return results;
    }
}
