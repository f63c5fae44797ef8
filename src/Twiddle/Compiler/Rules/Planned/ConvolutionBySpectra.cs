namespace Twiddle.Rules;

/// <summary>The convolution theorem: conv(h) = conj(F(n)) · response(F(n) · h) · F(n).</summary>
internal sealed class ConvolutionBySpectra : BreakdownRule<ConvolutionTransform>
{
    public override string Name => "convolution-by-spectra";

    /// <summary>It asks that of its DFTs.</summary>
    public override bool WorksInPlace => true;

    public override IEnumerable<Formula> Expand(ConvolutionTransform convolution) => convolution is RaderConvolution
        ? [convolution.Definition, WithButterflies(convolution)]
        : [convolution.Definition];

    protected override IEnumerable<Rewriting> Propose(
        ConvolutionTransform convolution, Site site, PlanningContext context)
    {
        bool lacksKernel = convolution is RaderConvolution && context.Kernels.IsShipped;
        return [Step(convolution, lacksKernel ? WithButterflies(convolution) : convolution.Definition)];
    }

    /// <summary>With <see cref="RaderProduct"/>, which needs no kernel of its own for each prime.</summary>
    public static Formula WithButterflies(ConvolutionTransform convolution)
    {
        var transform = Sum(I(1), F(convolution.Size));
        return transform * new RaderProduct((RaderSpectrum)((TapsDiagonal)convolution.Taps).Filter) * transform;
    }
}
