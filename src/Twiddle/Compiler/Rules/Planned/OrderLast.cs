namespace Twiddle.Rules;

/// <summary>
/// The order-free pair. F(N) = R' · P', where P is the passes of <see cref="CooleyTukey"/>: each pass has its twiddles
/// after its butterflies, and the ordering phase comes last. Swarztrauber 1984, section 3.
/// </summary>
internal sealed class OrderLast : OrderFreeRule
{
    public override string Name => "order-last";

    public override bool WorksInPlace => true;

    /// <summary>Whether it proposes for convolutions. Only a DFT that needs no order cannot do without it.</summary>
    public bool Convolves { get; init; } = true;

    protected override Descent DescentOf(Transform transform, int[] radices)
    {
        var digits = Digit.Of(radices);
        return new(radices, (pass, butterflies) =>
        {
            var (a, n, b) = digits[pass];
            var twist = pass == 0 && transform is ConvolutionTransform convolution ? convolution.Twist() : I(a * n * b);
            return Tensor(I(a), T(n * b, b)) * butterflies * twist;
        });
    }

    protected override IEnumerable<Descent> Propose(Transform transform, Site site, PlanningContext context)
    {
        // The last pass transposes its radix into the lanes, so that radix should fill vectors. Large primes stay last.
        int[] InOrder(int[] radices) =>
        [
            .. from radix in radices
               orderby !context.Kernels.HasRadix(radix), Integers.Gcd(radix, context.Target.Lanes), radix
               select radix,
        ];

        bool isConvolution = transform is ConvolutionTransform;
        if (isConvolution && !(Convolves && context.Kernels.Covers(transform.Size)))
            return [];
        return from radices in context.RadicesFor(transform.Size, site.Pitch).Select(InOrder)
               where radices.Length > 1
               let fillsLanes = isConvolution && site.Inner == 1
                   && transform.Size / radices[^1] % context.VectorPoints == 0
               select DescentOf(transform, radices) with { Lanes = fillsLanes ? context.VectorPoints : 1 };
    }
}
