using System.Numerics;

namespace Twiddle;

/// <summary>What one step of Pease's machine does to all of its cells at once.</summary>
public enum PeaseOperation
{
    /// <summary>The perfect shuffle: cuts the cells into as many piles as the radix, and interleaves them.</summary>
    Shuffle,

    /// <summary>Multiplies the cells that a mask selects by one constant.</summary>
    MaskedMultiply,

    /// <summary>Multiplies each cell by a stored constant of its own.</summary>
    StoredMultiply,

    /// <summary>
    /// Replaces each pair of neighbours by their sum and difference; in a higher radix, each group by its DFT.
    /// </summary>
    Combine,
}

/// <summary>One step of a <see cref="PeaseProgram"/>.</summary>
public sealed class PeaseInstruction
{
    private readonly Func<int, int> exponentAt;

    internal PeaseInstruction(
        PeaseOperation operation, int pass, int radix, Func<int, int>? exponentAt = null, int power = 0)
    {
        Operation = operation;
        Pass = pass;
        Radix = radix;
        Power = power;
        this.exponentAt = exponentAt ?? (_ => 0);
    }

    /// <summary>What the step does.</summary>
    public PeaseOperation Operation { get; }

    /// <summary>The pass that the step belongs to, from 1.</summary>
    public int Pass { get; }

    /// <summary>The radix of that pass; for a shuffle, the number of its piles.</summary>
    public int Radix { get; }

    /// <summary>For a masked multiplication, the constant is w(N, Power); otherwise 0.</summary>
    public int Power { get; }

    /// <summary>For a combining step, what it does to each group of neighbours.</summary>
    internal Formula? Combination { get; init; }

    /// <summary>
    /// The step multiplies a cell by w(N, k); this is k. It is 0 for a cell that is not multiplied, and negative in a
    /// transform with the sign +1.
    /// </summary>
    public int ExponentAt(int cell) => exponentAt(cell);

    /// <summary>The simulator: the cells after this step.</summary>
    internal Complex[] Execute(Complex[] cells) => Operation switch
    {
        PeaseOperation.Shuffle => L(cells.Length, cells.Length / Radix).Apply(cells),
        PeaseOperation.Combine => Tensor(I(cells.Length / Radix), Combination!).Apply(cells),
        _ => [.. cells.Select((value, cell) => Multiplied(value, cells.Length, ExponentAt(cell)))],
    };

    private static Complex Multiplied(Complex value, int order, int exponent) =>
        exponent == 0 ? value : value * Octant.Root(order, exponent);
}
