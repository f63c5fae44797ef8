using Twiddle.Code;
using Twiddle.Kernels;
using Twiddle.Lowering;
using Index = Twiddle.Lowering.Index;

namespace Twiddle.KernelGenerator;

/// <summary>What ships. A kernel is added by adding a stage here.</summary>
internal static class Samples
{
    /// <summary>The count of each sample's loop. Any would do that keeps its slots at different places.</summary>
    private const int Count = 9;

    private static readonly LoopVariable Loop = new(Count);

    public static int[] TwiddledRadices { get; } = [2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 15, 16];

    public static int[] Radices { get; } = [.. TwiddledRadices, 17, 19, 23];

    /// <summary>The numbers of interleaved real signals that a kernel can untangle.</summary>
    public static int[] RealRadices { get; } = [2, 4, 8, 3, 5, 7];

    /// <summary>The real DFTs that are too short to repay passes.</summary>
    public static int[] RealSizes { get; } = [2, 3, 4, 5, 6, 7, 8, 16];

    /// <summary>The cosine transforms of types II and III that image and video codes use.</summary>
    public static int[] CosineSizes { get; } = [4, 8, 16];

    public static int[] HadamardSizes { get; } = [2, 4, 8];

    /// <summary>
    /// One complex number to a vector, so that a block is only arithmetic. It has so many registers that spills are
    /// left to the compiler underneath, which knows how many there are.
    /// </summary>
    public static Target Target { get; } = new(Machine.Avx2 with { VectorBits = 128, Registers = 64 }, sizeof(double));

    public static Family[] Families()
    {
        Variant[] dense = [Variant.Dense, Variant.DenseWithGains];
        Variant transposing = new(Access.Dense, Access.Transposed, HasGains: false);
        Variant gathering = new(Access.Apart, Access.Dense, HasGains: true);
        Variant scattering = new(Access.Dense, Access.Apart, HasGains: true);
        return
        [
            new("Dfts", [.. dense, transposing], [.. Radices.Select(radix => StageOf(Columns(F(radix))))]),
            new("TwiddledDfts", dense,
                [.. TwiddledRadices.Select(radix => StageOf(Columns(F(radix)) * T(radix * Count, Count)))]),
            new("Untanglings", dense, [.. Untanglings().Select(untangle => StageOf(untangle, number: 1))]),
            new("ComplexMoves", [.. dense, gathering, scattering], [.. ComplexMoves()]),
            new("FirstBins", [], [.. Untanglings().Select(untangle => StageOf(untangle))]),
            new("RealMoves", [Variant.DenseWithGains, gathering, scattering], [.. RealMoves(), .. MovesOfParts()]),
            new("RealDfts", [], [.. RealDfts()]),
            new("Cosines",
                [Variant.DenseWithGains, new(Access.Transposed, Access.Transposed, HasGains: true)],
                [.. Cosines()]),
            new("Hadamards", [.. dense, new(Access.Transposed, Access.Transposed, HasGains: false)], [.. Hadamards()]),
            new("SignedMoves", [Variant.DenseWithGains], [.. SignedMoves()]),
        ];
    }

    private static Formula Columns(Formula kernel) => Tensor(kernel, I(Count));

    private static Stage StageOf(Formula formula, bool takesReals = false, bool givesReals = false, int number = 0)
    {
        DataLayout Layout(bool isReal) => isReal ? DataLayout.Real : DataLayout.Complex;
        return (Stage)Lowerer.Lower(formula, Target, Layout(takesReals), Layout(givesReals)).Steps[number];
    }

    private static IEnumerable<Stage> RealDfts() =>
        from size in RealSizes
        let forward = StageOf(new RealDft(size), takesReals: true)
        let inverse = StageOf(new InverseRealDft(size), givesReals: true)
        from stage in (Stage[])[forward, inverse]
        select stage;

    /// <summary>
    /// An orthonormal type III weighs its first input. The weight of type II is on an output, and so is a gain.
    /// </summary>
    private static IEnumerable<Stage> Cosines() =>
        from size in CosineSizes
        let third = new Trigonometric(isSine: false, type: 3, size)
        let second = new Trigonometric(isSine: false, type: 2, size)
        from kernel in (Formula[])[second, third, third * Sum(Scale(1, 2), I(size - 1))]
        select StageOf(Columns(kernel), takesReals: true, givesReals: true);

    private static IEnumerable<Stage> Hadamards() =>
        from size in HadamardSizes
        select StageOf(Columns(new WalshHadamardTransform(size)), takesReals: true, givesReals: true);

    /// <summary>The two folds of an MDCT's input, and the alternating signs of the types VI to VIII.</summary>
    private static IEnumerable<Stage> SignedMoves()
    {
        var folds = OwnPass(new Lapping(2 * Count, isInverse: false));
        var signs = new RootProgression(Count, 2, 0, 1);
        return
        [
            StageOf(folds, takesReals: true, givesReals: true),
            StageOf(folds, takesReals: true, givesReals: true, number: 1),
            StageOf(signs * J(Count), takesReals: true, givesReals: true),
            StageOf(signs, takesReals: true, givesReals: true),
        ];
    }

    private static IEnumerable<Formula> Untanglings() =>
        from radix in RealRadices
        from isInverse in (bool[])[false, true]
        select new Untangle(radix, Count, isInverse);

    private static IEnumerable<Stage> ComplexMoves()
    {
        Port source = Interleaved(Region.Input), result = Interleaved(Region.Output);
        var operand = new Factor(new OperandDiagonal(0, Count), Loop, IsConjugated: false);
        var weights = new Factor(new OperandDiagonal(0, 2 * Count, isReal: true), (Index)Loop * 2, IsConjugated: false);
        Port[] loads =
        [
            source, source.Conjugate(), Port.Nothing, Twiddled(source), LookedUp(source),
            source.Times(operand), source.Times(operand with { IsConjugated = true }),
            source.Times(weights with { ImaginaryPosition = weights.Position + 1 }),
        ];
        var sum = result with { Addend = weights with { ImaginaryPosition = weights.Position + 1 } };
        return [.. loads.Select(load => Move(load, result)), Move(source, LookedUp(result)), Move(source, sum)];
    }

    private static IEnumerable<Stage> RealMoves()
    {
        Port source = new(Run(Region.Input, 1), null, []), result = new(Run(Region.Output, 1), null, []);
        var weight = new Factor(new OperandDiagonal(0, Count, isReal: true), Loop, IsConjugated: false);
        return
        [
            Move(source, result), Move(Port.Nothing, result), Move(source.Times(weight), result),
            Move(LookedUp(source), result), Move(source, LookedUp(result)),
            Move(source, result with { Addend = weight }),
            Move(Interleaved(Region.Input), result with { IsSquared = true }),
            Move(Interleaved(Region.Input), result with { IsSquared = true, Addend = weight }),
            Move(source, Interleaved(Region.Output)), Move(Twiddled(source), Interleaved(Region.Output)),
            StageOf(new EvenOdd(2 * Count, isInverse: false), takesReals: true, givesReals: true),
            StageOf(new EvenOdd(2 * Count, isInverse: true), takesReals: true, givesReals: true),
        ];
    }

    /// <summary>
    /// Between complex numbers and two runs of parts: split arrays, and the two halves of a cosine transform.
    /// </summary>
    private static IEnumerable<Stage> MovesOfParts()
    {
        foreach (var (realStride, imaginaryStride) in ((int, int)[])[(1, 1), (1, -1), (-1, 1)])
        {
            Port Parts(Region real, Region imaginary) =>
                new(Run(real, realStride), Run(imaginary, imaginaryStride), []);
            (Port Load, Port Store)[] ways =
            [
                (Parts(Region.Input, Region.InputImaginary), Interleaved(Region.Output)),
                (Interleaved(Region.Input), Parts(Region.Output, Region.OutputImaginary)),
            ];
            foreach (var (load, store) in ways)
            {
                foreach (var form in (Port[])[load, load.Conjugate(), Twiddled(load), Twiddled(load.Conjugate())])
                    yield return Move(form, store);
            }
        }
    }

    private static Stage Move(Port load, Port store) => new([Loop], [load], I(1), [store], [], LoopOrder.ByStride);

    private static Slot Run(Region region, int stride) => new(new(0, region), (Index)Loop * stride);

    private static Port Interleaved(Region region)
    {
        var real = Run(region, 2);
        return new(real, real with { Offset = real.Offset + 1 }, []);
    }

    private static Port Twiddled(Port port) => port.Times(new(new Chirp(Count), Loop, IsConjugated: false));

    private static Port LookedUp(Port port)
    {
        Index anywhere = new Lookup(Count, _ => 0, Loop);
        return port.Map(offset => offset + anywhere);
    }
}
