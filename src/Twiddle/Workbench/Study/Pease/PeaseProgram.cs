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
/// A formula as a program for the parallel machine of Pease 1968, which has a cell for each point and three operations.
/// </summary>
public sealed class PeaseProgram
{
    private const int MostCells = 1 << 16;

    private readonly Formula loading, readOut;

    /// <summary>Compiles the DFT of a length from 2 to 65,536.</summary>
    /// <exception cref="ArgumentException">
    /// The length is out of range, or the radices do not multiply to it.
    /// </exception>
    public PeaseProgram(int length, PeaseOptions? options = null)
        : this(F(CheckCells(length, nameof(length))), options)
    {
    }

    /// <summary>
    /// Compiles a formula of DFTs, permutations and powers of w(N,1), such as <c>conj(F(16))</c>, which has Pease's own
    /// sign. A DFT in a loop, as in <c>I(4) ⊗ F(4)</c>, is one combining step. Any other is broken into his passes.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The machine cannot do a factor of the formula, or it has not from 2 to 65,536 points.
    /// </exception>
    public PeaseProgram(Formula formula, PeaseOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(formula);
        options ??= new();
        int cells = CheckCells(formula.Columns, nameof(formula));
        Formula = InPasses(formula, options);
        if (options.Radices is { Count: > 0 } && !HasWholeDft(formula))
            throw new ArgumentException("The formula has its own radices: each of its DFTs stands in a loop.");
        var compiled = new PeaseCompiler(Formula, options.ReversesBits);
        loading = compiled.Loading;
        readOut = compiled.ReadOut;

        // With the sign +1, the exponents of w(N,1) are negative. Counted that way they have fewer bits.
        var exponents = compiled.Passes.SelectMany(pass => pass.Exponents).Where(exponent => exponent != 0);
        int sign = exponents.Sum(exponent => 2L * exponent - cells) > 0 ? -1 : 1;
        Instructions = [.. compiled.Passes.SelectMany((pass, i) => StepsOf(pass, i + 1, sign, options))];
    }

    /// <summary>
    /// The formula that the program was compiled from. For a DFT, its leftmost factor is the order in which the cells
    /// are read out.
    /// </summary>
    public Formula Formula { get; }

    /// <summary>The steps, in order. They leave a DFT in digit-reversed order.</summary>
    public IReadOnlyList<PeaseInstruction> Instructions { get; }

    /// <summary>Whether the input goes into the cells in some other order than its own.</summary>
    internal bool ReordersInput => loading is not Identity;

    /// <summary>Loads the cells, simulates every step, and reads the formula's result from where it lies.</summary>
    /// <exception cref="ArgumentException">The input has the wrong length.</exception>
    public Complex[] Run(ReadOnlySpan<Complex> input) =>
        input.Length == Formula.Columns
            ? readOut.Apply(Instructions.Aggregate(loading.Apply([.. input]), (cells, step) => step.Execute(cells)))
            : throw new ArgumentException(
                $"The machine has {Formula.Columns} cells, but the input has {input.Length} values.", nameof(input));

    /// <summary>The one entry in each row is w(N,k) for a whole k, so its angle gives k exactly.</summary>
    internal static int[] Exponents(Formula multipliers) => Array.ConvertAll(
        multipliers.Apply([.. Enumerable.Repeat(Complex.One, multipliers.Columns)]),
        root => ExponentOf(root, multipliers.Rows));

    internal static int ExponentOf(Complex root, int order) =>
        (int)Integers.Mod((long)Math.Round(-root.Phase / Math.Tau * order), order);

    private static int CheckCells(int cells, string argument) => cells is >= 2 and <= MostCells
        ? cells
        : throw new ArgumentException($"Pease's machine has from 2 to {MostCells} cells, not {cells}.", argument);

    private static bool IsLoop(Formula formula) =>
        formula is TensorProduct && Array.Exists(formula.Operands, factor => factor is Identity);

    private static bool HasWholeDft(Formula formula) =>
        formula is Dft || (!IsLoop(formula) && Array.Exists(formula.Operands, HasWholeDft));

    private static Formula InPasses(Formula formula, PeaseOptions options)
    {
        if (!HasWholeDft(formula))
            return formula;
        if (formula is not Dft { Size: var length })
            return formula.WithOperands(Array.ConvertAll(formula.Operands, operand => InPasses(operand, options)));
        if (length == 1)
            return I(1);
        int[] radices = RadixChoice.Of(length, options.Radices);
        if (radices.Max() > PeaseCompiler.LargestRadix)
        {
            throw new ArgumentException(
                $"Pease's machine can do lengths whose radices are at most {PeaseCompiler.LargestRadix}, "
                + $"but {length} needs {radices.Max()}.");
        }
        return new PeaseShuffle { ReversesBits = options.ReversesBits }.Of(radices);
    }

    private static List<PeaseInstruction> StepsOf(MachinePass pass, int number, int sign, PeaseOptions options)
    {
        int cells = pass.Exponents.Length;
        int radix = pass.Combination?.Rows ?? 1;
        int[] exponents = options.MultipliesFirst
            ? PeaseCompiler.Permuted(L(cells, pass.Piles), pass.Exponents)
            : pass.Exponents;
        var multiplications = Multiplications(number, radix, exponents, sign, options.StoresMultipliers);
        var shuffles = RadixChoice.Of(pass.Piles, radix > 1 && pass.Piles % radix == 0 ? [radix] : null)
            .Select(piles => new PeaseInstruction(PeaseOperation.Shuffle, number, piles));
        List<PeaseInstruction> steps =
            options.MultipliesFirst ? [.. multiplications, .. shuffles] : [.. shuffles, .. multiplications];
        if (pass.Combination is not null)
            steps.Add(new(PeaseOperation.Combine, number, radix) { Combination = pass.Combination });
        return steps;
    }

    /// <summary>
    /// With masks, each bit of the exponents is a step, which multiplies the cells that have that bit by one power of
    /// w. In an odd radix there may be fewer different exponents than bits; then each of those is a step.
    /// </summary>
    private static IEnumerable<PeaseInstruction> Multiplications(
        int pass, int radix, int[] powers, int sign, bool areStored)
    {
        int[] exponents = Array.ConvertAll(powers, power => (int)Integers.Mod(sign * power, powers.Length));
        PeaseInstruction Masked(int power, Func<int, bool> selects) =>
            new(PeaseOperation.MaskedMultiply, pass, radix, cell => selects(exponents[cell]) ? power : 0, power);
        int[] values = [.. exponents.Distinct().Where(value => value != 0).Order()];
        if (areStored && values.Length > 0)
            return [new(PeaseOperation.StoredMultiply, pass, radix, cell => sign * exponents[cell])];
        int[] bits =
        [
            .. from place in Enumerable.Range(0, int.Log2(MostCells))
               let bit = 1 << place
               where Array.Exists(values, value => (value & bit) != 0)
               select bit,
        ];
        return values.Length < bits.Length
            ? values.Select(value => Masked(sign * value, exponent => exponent == value))
            : bits.Select(bit => Masked(sign * bit, exponent => (exponent & bit) != 0));
    }
}
