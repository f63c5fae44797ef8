namespace Twiddle.Rules;

/// <summary>
/// The data are put in order, and then each load of 2p words makes one pass through the network for each diagonal.
/// </summary>
internal sealed record OmegaRound(Formula Routing, Formula[] Multipliers);

/// <summary>
/// A tensor power of F(2) on an omega network of p processors, one pass through which is Ω = (I(p) ⊗ F(2)) · L(m,p),
/// for m = 2p words. Johnson et al. 1989, section 4.3. With m = 2^k, Ω^k is the k-th power (equation 19). A longer one
/// is Π (I(N/m) ⊗ Ω^k) · L(N,N/m), with the network as a module (20), or Π (I(N/m) ⊗ Ω) · (L(N/p,N/m) ⊗ I(p)), which
/// moves only blocks (21). The paper prints the transposes of these two. With Pease's twiddles between each shuffle and
/// its butterflies, the same passes give the DFT in bit-reversed order.
/// </summary>
internal sealed class OmegaNetwork : Rule
{
    public const int MostPoints = 1 << 16;

    public override string Name => "omega-network";

    /// <summary>
    /// The rounds in the order in which they act. Bits that are too few to fill a module go by equation 21.
    /// </summary>
    public static List<OmegaRound> Rounds(int size, int processors, bool usesModules, bool isDft)
    {
        int words = 2 * processors;
        int depth = int.Log2(words);
        Formula[] twiddles =
            [.. new PeaseShuffle().Passes(Bits(size)).Select(pass => isDft ? pass.Multipliers : I(size))];

        // Inside a module only the load's own words are shuffled, so Pease's twiddles must follow them to other places.
        Formula InModule(Formula diagonal, int shuffles)
        {
            if (diagonal is Identity || shuffles == depth)
                return diagonal;
            var unshuffle = L(size, 1 << shuffles);
            var shuffleLoads = Tensor(I(size / words), L(words, words >> shuffles));
            return new RowSumDiagonal(shuffleLoads * L(size, size / words) * unshuffle * diagonal);
        }

        var byBlocks = Tensor(L(size / processors, size / words), I(processors));
        var rounds = new List<OmegaRound>();
        foreach (var bits in twiddles.Chunk(usesModules ? depth : 1))
        {
            if (bits.Length == depth)
                rounds.Add(new(L(size, size / words), [.. bits.Select((diagonal, i) => InModule(diagonal, i + 1))]));
            else
                rounds.AddRange(bits.Select(diagonal => new OmegaRound(byBlocks, [diagonal])));
        }
        return rounds;
    }

    /// <summary>What puts the results of the last round in natural order.</summary>
    public static Formula ReadOut(int size, bool isDft) => isDft ? R(Bits(size)) : I(size);

    public static Formula TensorPower(int size) => Tensor(Bits(size).Select(F));

    public static Formula Of(int size, int processors, bool usesModules, bool isDft)
    {
        var shuffle = Tensor(I(size / (2 * processors)), L(2 * processors, processors));
        var butterflies = Tensor(I(size / 2), F(2));
        var formula = I(size);
        foreach (var round in Rounds(size, processors, usesModules, isDft))
        {
            formula = round.Routing * formula;
            foreach (var diagonal in round.Multipliers)
                formula = butterflies * diagonal * shuffle * formula;
        }
        return ReadOut(size, isDft) * formula;
    }

    public override IEnumerable<Formula> Rewrite(Formula formula)
    {
        int size = formula.Rows;
        if (size is < 4 or > MostPoints || !int.IsPow2(size) || !(formula is Dft || formula.Equals(TensorPower(size))))
            return [];
        return from processors in Integers.ProperDivisors(size)
               from usesModules in size == 2 * processors ? [true] : (bool[])[true, false]
               select Of(size, processors, usesModules, isDft: formula is Dft);
    }

    /// <summary>No processor that the planner plans for has such a network.</summary>
    public override IEnumerable<Rewriting> Propose(Formula subject, Site site, PlanningContext context) => [];

    private static int[] Bits(int size) => [.. Integers.PrimeFactors(size)];
}
