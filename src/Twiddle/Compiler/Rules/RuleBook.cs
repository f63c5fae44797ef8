using Twiddle.Rules.Real;

namespace Twiddle.Rules;

/// <summary>Every rule. One that is listed here can be asked for by name, and is tested.</summary>
internal static class RuleBook
{
    /// <summary>
    /// The rules that every effort weighs. Of two formulas that cost the same, the earlier rule's wins.
    /// </summary>
    public static IReadOnlyList<Rule> Planned => field ??=
    [
        // Lengths whose prime factors all fit kernels
        new TwoSweeps(),
        new SweepsInPlace(),
        new CooleyTukeyPasses(),
        new SelfSortingPasses(),
        new StockhamPasses(),

        // Convolutions, and DFTs that need no order
        new TreePasses(),
        new OrderLast(),
        new ConvolutionBySpectra(),

        // Small primes, with many transforms in the lanes
        new SplitNesting(),

        // Large primes
        new Rader(),
        new PrimeSplitting(),
        new Bluestein(),

        // Real data
        new RealByComplex(),
        new RealByPairs(),
        new RealRader(),
        new CosineRules(),
        new SymmetricByPairs(),
        new SymmetricRader(),
        new ShiftByReversal(),
        new LappedByCosine(),
        new TwistedDft(),
        new HadamardPasses(),

        // Whatever is too large for a cache or a kernel
        new Strips(),
        new MatrixByBlocks(),
    ];

    /// <summary>
    /// Those whose passes the shipped kernels can run. The tables of a real Rader take three times as long to fill as
    /// a whole first call by Bluestein's algorithm.
    /// </summary>
    public static IReadOnlyList<Rule> ForShippedKernels => field ??=
    [
        new TwoSweeps(), new SweepsInPlace(), new SelfSortingPasses(), new StockhamPasses(), new Strips(),
        new ConvolutionBySpectra(), new OrderLast { Convolves = false }, new Rader(), new Bluestein(),
        new RealByComplex(), new RealByPairs(), new CosineRules(), new SymmetricRader(),
        new ShiftByReversal(), new LappedByCosine(), new HadamardPasses(), new MatrixByBlocks(),
    ];

    /// <summary>The rules that restate a theorem of the papers. Only an exhaustive search weighs them.</summary>
    public static IReadOnlyList<Rule> Theorems => field ??=
    [
        // Two factors
        new DecimationInTime(), new DecimationInFrequency(), new ParallelForm(), new VectorForm(),
        new FourStep(), new SixStep(), new ProcessorForm(), new GoodThomas(), new InPlacePrimeFactor(),

        // Other ways to break down a DFT
        new SplitRadix(), new ReducedPrime(), new Winograd(), new InPlaceProduct(),

        // One pass for each factor
        new CooleyTukey(), new GentlemanSande(), new Pease(), new PeaseShuffle(), new KornLambiotte(),
        new Stockham(), new StockhamVariant(), new RemainderTree(),

        // Many transforms
        new MethodA(), new MethodB(),

        // Tensor products and permutations
        new TensorMultiplication(), new TensorDistribution(), new Commutation(), new StrideProduct(),
        new StrideMerging(), new StrideDecomposition(), new TwiddleCommutation(), new DigitReversalStep(),
        new FundamentalFactorization(), new ParallelFactorization(), new VectorFactorization(),
        new LocalFactorization(), new ExchangeFactorization(),

        // Fitting a formula to a machine
        new VectorSegments(), new VectorLoop(), new VectorTransposition(), new ProcessorStage(),
        new OmegaNetwork(), new LoopInversion(), new InPlaceReversal(), new InPlaceTree(),
    ];

    /// <summary>The rules that propose nothing themselves, but are steps in the proposals of others.</summary>
    public static IReadOnlyList<Rule> Auxiliary => field ??=
        [new TwiddleSplitting(), new Transposition(), new SeparatePass(), new SplitParts(), new StraightLine()];

    public static IReadOnlyList<Rule> All => field ??= [.. Theorems, .. Planned, .. Auxiliary];

    /// <summary>
    /// The rules for a machine like those of the papers, whose listing is to be read beside them.
    /// Without vectors, all the algorithms with a pass for each factor take the same instructions.
    /// </summary>
    public static IReadOnlyList<Rule> ForListings(bool hasVectors, bool isInPlace = false) =>
    [
        isInPlace ? new InPlaceTree() : new CooleyTukey(),
        .. hasVectors ? (Rule[])[new Stockham(), new StockhamVariant(), new KornLambiotte()] : [],
        new Rader { TakesAnyPrime = true }, new ConvolutionBySpectra(),
        new RealByComplex(), new RealByPairs(), new CosineRules(), new MatrixByBlocks(),
        new ShiftByReversal(), new LappedByCosine(), new HadamardPasses(),
    ];

    public static Rule Find(string name) => Find(name, All);

    public static Rule Find(string name, IReadOnlyList<Rule> rules) =>
        rules.FirstOrDefault(rule => rule.Name == name)
        ?? throw new ArgumentException(
            $"There is no rule '{name}'. The rules are {string.Join(", ", rules.Select(rule => rule.Name))}.");
}
