using System.Numerics;
using Twiddle.Rules;

namespace Twiddle.Study;

/// <summary>
/// Compiles a formula of small DFTs, permutations and twiddles for Pease's machine. A permutation moves nothing: it
/// only changes which cell is known to hold each value. Before each DFT the cells are shuffled until its inputs are
/// neighbours, and the twiddles that are owed are applied wherever their values then lie.
/// </summary>
internal sealed class PeaseCompiler
{
    public const int LargestRadix = 1024;

    /// <summary>Each factor takes time and memory for every cell.</summary>
    private const int MostFactors = 256;

    /// <summary>Far above the rounding of a root, and far below the distance between two.</summary>
    private const double Rounding = 1e-9;

    private readonly int cells;
    private readonly bool reversesBits;

    /// <summary>For each place in the formula's vector, the cell that holds its value.</summary>
    private int[] cellOf;

    /// <summary>For each cell, the power of w(N,1) that its value is still to be multiplied by.</summary>
    private int[] owed;

    /// <exception cref="ArgumentException">The machine cannot do some factor.</exception>
    public PeaseCompiler(Formula formula, bool reversesBits)
    {
        cells = formula.Columns;
        this.reversesBits = reversesBits;
        cellOf = [.. Enumerable.Range(0, cells)];
        owed = new int[cells];
        Loading = I(cells);
        var terms = LoopTerms.Of(formula);
        if (terms.Count > MostFactors)
            throw new ArgumentException($"Pease's machine takes up to {MostFactors} factors, not {terms.Count}.");
        foreach (var term in terms)
        {
            if (term.Factor is Dft or Conjugated { Operand: Dft })
                Combine(term);
            else
                MoveAndMultiply(term);
        }
        if (Array.Exists(owed, exponent => exponent != 0))
            Passes.Add(new(Piles: 1, owed, Combination: null));
    }

    /// <summary>The order in which the input goes into the cells.</summary>
    public Formula Loading { get; private set; }

    public List<MachinePass> Passes { get; } = [];

    /// <summary>The order in which the cells are read at the end.</summary>
    public Formula ReadOut => BilinearForm.Reading(cellOf);

    public static int[] Permuted(Formula permutation, int[] values) => Array.ConvertAll(
        permutation.Apply(Array.ConvertAll(values, value => new Complex(value, 0))), value => (int)value.Real);

    private static bool OnlyMovesAndMultiplies(Formula formula) => formula switch
    {
        Spectrum or OperandDiagonal => false,
        Identity or Permutation or Diagonal => true,
        _ => formula.Operands.Length > 0 && Array.TrueForAll(formula.Operands, OnlyMovesAndMultiplies),
    };

    private static ArgumentException Refusal(Formula factor, string cause) =>
        new($"Pease's machine cannot do {FormulaPrinter.Brief(factor)}: {cause}.");

    private void MoveAndMultiply(TensorTerm term)
    {
        if (!OnlyMovesAndMultiplies(term.Factor))
        {
            throw Refusal(
                term.Factor, "it has only permutations, roots of unity, and small DFTs that act on all cells alike");
        }
        var factor = term.ToFormula();
        var roots = factor.Apply([.. Enumerable.Repeat(Complex.One, cells)]);
        int[] exponents = Array.ConvertAll(roots, root => PeaseProgram.ExponentOf(root, cells));
        bool IsPower(int place) => (roots[place] - Octant.Root(cells, exponents[place])).Magnitude < Rounding;
        if (!Enumerable.Range(0, cells).All(IsPower))
            throw Refusal(term.Factor, $"it multiplies only by powers of w({cells},1)");

        var moved = factor.Apply(Array.ConvertAll(cellOf, cell => new Complex(cell, 0)));
        cellOf = Array.ConvertAll(moved, value => (int)Math.Round(value.Magnitude));
        foreach (var (cell, exponent) in cellOf.Zip(exponents))
            owed[cell] = (owed[cell] + exponent) % cells;
    }

    private void Combine(TensorTerm term)
    {
        int radix = term.Factor.Rows;
        if (radix == 1)
            return;
        if (radix > LargestRadix)
            throw Refusal(term.Factor, $"its radices are at most {LargestRadix}");

        // The places of each DFT's inputs, one DFT after another.
        var grouping = Tensor(I(term.Outer), L(radix * term.Inner, term.Inner));
        int[] places = Permuted(grouping, [.. Enumerable.Range(0, cells)]);
        int? piles = FindShuffle(places, radix);
        if (piles is null && Passes.Count == 0)
            piles = LoadInOrder(places);
        if (piles is not int count)
            throw Refusal(term.ToFormula(), "no shuffle makes neighbours of the values that it combines");

        var order = new PeaseShuffle { ReversesBits = reversesBits }.Order([radix]);
        int[] slots = Permuted(order.Transpose(), [.. Enumerable.Range(0, radix)]);
        foreach (var (i, place) in places.Index())
            cellOf[place] = Shuffled(cellOf[place], count) - i % radix + slots[i % radix];
        Passes.Add(new(count, Permuted(L(cells, cells / count), owed), order * (radix == 2 ? F(2) : term.Factor)));
        owed = new int[cells];
    }

    /// <summary>Into how many piles the cells must be cut, to make neighbours of each group of places.</summary>
    private int? FindShuffle(int[] places, int radix)
    {
        bool Gathers(int piles) => Enumerable.Range(0, cells).All(i =>
        {
            int first = Shuffled(cellOf[places[i - i % radix]], piles);
            return first % radix == 0 && Shuffled(cellOf[places[i]], piles) == first + i % radix;
        });

        int[] candidates = [radix, 1, .. Integers.ProperDivisors(cells)];
        return candidates.Where(Gathers).Cast<int?>().FirstOrDefault();
    }

    /// <summary>Before the first pass any order can be had with no shuffle, by loading the cells in it.</summary>
    private int LoadInOrder(int[] places)
    {
        Loading = BilinearForm.Reading(places.Select(place => cellOf[place]));
        owed = Permuted(Loading, owed);
        foreach (var (cell, place) in places.Index())
            cellOf[place] = cell;
        return 1;
    }

    private int Shuffled(int cell, int piles) => cell % (cells / piles) * piles + cell / (cells / piles);
}

/// <summary>What the machine does in one pass.</summary>
/// <param name="Piles">It cuts the cells into this many piles, and interleaves them.</param>
/// <param name="Exponents">Then it multiplies each cell by this power of w(N,1).</param>
/// <param name="Combination">Then each group of neighbours goes through this; null after the last DFT.</param>
internal sealed record MachinePass(int Piles, int[] Exponents, Formula? Combination);
