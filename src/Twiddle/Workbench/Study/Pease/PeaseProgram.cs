using System.Numerics;
using Twiddle.Rules;
using Twiddle.Study;

namespace Twiddle;

/// <summary>Which of Pease's programs to make.</summary>
public sealed record PeaseOptions
{
    /// <summary>
    /// The radix of each pass, first pass first, or one radix for as many passes as it allows.
    /// By default, the prime factors.
    /// </summary>
    public IReadOnlyList<int>? Radices { get; init; }

    /// <summary>
    /// Whether the machine stores a multiplier for each cell, and so needs one multiplication step in a pass,
    /// with no masks.
    /// </summary>
    public bool StoresMultipliers { get; init; }

    /// <summary>
    /// Whether a pass multiplies before it shuffles (Pease's equation 18), and not after (his equation 17).
    /// </summary>
    public bool MultipliesFirst { get; init; }

    /// <summary>
    /// Whether each combining step leaves its results in bit-reversed order, so that a higher radix ends in the same
    /// order as radix 2 (Pease's section 5a). For a radix that is no power of 2, the digits are those of its prime
    /// factors.
    /// </summary>
    public bool ReversesBits { get; init; }
}

/// <summary>
/// A DFT as a program for the parallel machine of Pease 1968, which has a cell for each point and three operations.
/// </summary>
public sealed class PeaseProgram
{
    private const int MostCells = 1 << 16, LargestRadix = 1024;

    private readonly Formula readOut;

    /// <summary>Compiles the DFT of a length from 2 to 65,536.</summary>
    /// <exception cref="ArgumentException">
    /// The length is out of range, or the radices do not multiply to it.
    /// </exception>
    public PeaseProgram(int length, PeaseOptions? options = null)
    {
        options ??= new();
        if (length is < 2 or > MostCells)
        {
            throw new ArgumentException(
                $"Pease's machine has from 2 to {MostCells} cells, not {length}.", nameof(length));
        }
        int[] radices = RadixChoice.Of(length, options.Radices);
        if (radices.Max() > LargestRadix)
        {
            throw new ArgumentException(
                $"Pease's machine can do lengths whose radices are at most {LargestRadix}, "
                + $"but {length} needs {radices.Max()}.");
        }
        var rule = new PeaseShuffle { ReversesBits = options.ReversesBits };
        Formula = rule.Of(radices);
        readOut = rule.Order(radices).Transpose();

        var steps = new List<PeaseInstruction>();
        foreach (var (i, (shuffle, multipliers, combination)) in rule.Passes(radices).Index())
        {
            int[] exponents = Exponents(options.MultipliesFirst ? shuffle.Transpose() * multipliers : multipliers);
            var multiplications = Multiplications(i + 1, radices[i], exponents, options.StoresMultipliers);
            var move = new PeaseInstruction(PeaseOperation.Shuffle, i + 1, radices[i]);
            var combine = new PeaseInstruction(PeaseOperation.Combine, i + 1, radices[i]) { Combination = combination };
            steps.AddRange(options.MultipliesFirst ? [.. multiplications, move] : [move, .. multiplications]);
            steps.Add(combine);
        }
        Instructions = steps.AsReadOnly();
    }

    /// <summary>
    /// The formula that the program was compiled from.
    /// Its leftmost factor is the order in which the cells are read out.
    /// </summary>
    public Formula Formula { get; }

    /// <summary>The steps, in order. They leave the transform in digit-reversed order.</summary>
    public IReadOnlyList<PeaseInstruction> Instructions { get; }

    /// <summary>
    /// Loads the cells, simulates every step, and reads the cells out in digit-reversed order, which gives the DFT.
    /// </summary>
    /// <exception cref="ArgumentException">The input has the wrong length.</exception>
    public Complex[] Run(ReadOnlySpan<Complex> input) =>
        input.Length == Formula.Columns
            ? readOut.Apply(Instructions.Aggregate(input.ToArray(), (cells, step) => step.Execute(cells)))
            : throw new ArgumentException(
                $"The machine has {Formula.Columns} cells, but the input has {input.Length} values.", nameof(input));

    /// <summary>The one entry in each row is w(N,k) for a whole k, so its angle gives k exactly.</summary>
    internal static int[] Exponents(Formula multipliers) => Array.ConvertAll(
        multipliers.Apply([.. Enumerable.Repeat(Complex.One, multipliers.Columns)]),
        root => (int)Integers.Mod((long)Math.Round(-root.Phase / Math.Tau * multipliers.Rows), multipliers.Rows));

    /// <summary>
    /// With masks, each bit of the exponents is a step, which multiplies the cells that have that bit by one power of
    /// w. In an odd radix there may be fewer different exponents than bits; then each of those is a step.
    /// </summary>
    private static IEnumerable<PeaseInstruction> Multiplications(int pass, int radix, int[] exponents, bool areStored)
    {
        PeaseInstruction Masked(int power, Func<int, bool> selects) =>
            new(PeaseOperation.MaskedMultiply, pass, radix, cell => selects(exponents[cell]) ? power : 0, power);
        int[] values = [.. exponents.Distinct().Where(value => value != 0).Order()];
        if (areStored && values.Length > 0)
            return [new(PeaseOperation.StoredMultiply, pass, radix, cell => exponents[cell])];
        int[] bits =
        [
            .. from place in Enumerable.Range(0, int.Log2(MostCells))
               let bit = 1 << place
               where Array.Exists(values, value => (value & bit) != 0)
               select bit,
        ];
        return values.Length < bits.Length
            ? values.Select(value => Masked(value, exponent => exponent == value))
            : bits.Select(bit => Masked(bit, exponent => (exponent & bit) != 0));
    }
}
