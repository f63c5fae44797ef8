using Twiddle.Rules.Real;

namespace Twiddle.Rules;

/// <summary>Every rule. One that is listed here can be asked for by name, is listed among a size's factorizations, and is tested.</summary>
internal static class RuleBook
{
    public static IReadOnlyList<Rule> All { get; } =
    [
        // Two factors
        new DecimationInTime(), new DecimationInFrequency(), new ParallelForm(), new VectorForm(), new FourStep(), new SixStep(),
        new ProcessorForm(), new GoodThomas(),

        // Other ways to break down a DFT
        new SplitRadix(), new Rader(), new Bluestein(), new ReducedPrime(), new SplitNesting(), new Winograd(), new InPlaceProduct(),

        // One pass for each factor
        new CooleyTukey(), new GentlemanSande(), new Pease(), new PeaseShuffle(), new KornLambiotte(), new Stockham(), new StockhamVariant(),

        // Real data
        new RealByComplex(), new RealByPairs(), new CosineRules(),

        // Many transforms
        new MethodA(), new MethodB(),

        // Tensor products and permutations
        new TensorMultiplication(), new TensorDistribution(), new Commutation(), new StrideProduct(), new StrideMerging(),
        new StrideDecomposition(), new TwiddleCommutation(), new DigitReversalStep(),
        new FundamentalFactorization(), new ParallelFactorization(), new VectorFactorization(),

        // Fitting a formula to a machine
        new VectorSegments(), new VectorLoop(), new VectorTransposition(), new ProcessorStage(), new LoopInversion(), new InPlaceReversal(),
    ];

    public static Rule Find(string name) =>
        All.FirstOrDefault(rule => rule.Name == name)
        ?? throw new ArgumentException($"There is no rule '{name}'. The rules are {string.Join(", ", All.Select(rule => rule.Name))}.");
}
