using Twiddle.Lowering;
using Twiddle.Rules;

namespace Twiddle.Planning;

/// <summary>The DFT of complex data. Both directions share one search, for the inverse is the conjugate.</summary>
internal class FourierKind(string name) : Kind(name)
{
    public static FourierKind Ordered { get; } = new("complex");

    public override string Stem => "fft";

    public override string Title => "DFT";

    public override Arrangement Samples => Arrangement.Interleaved;

    public override Arrangement Bins => Arrangement.Interleaved;

    public override Formula Outline(Request request) => AxisNesting.Along(request.Problem, (_, length) => F(length));

    public override Formula Directed(Formula found, bool isInverse) => isInverse ? Conj(found) : found;
}

/// <summary>
/// With F = R' · P, the passes P leave the bins in the order of R, and the conjugate of their transpose undoes them.
/// </summary>
internal sealed class OrderFreeKind(string name, bool isInLines) : FourierKind(name)
{
    public static OrderFreeKind InPlace { get; } = new("order-free", isInLines: false);

    /// <summary>
    /// For a job that brings two real signals, and wants a cache line of real parts, and then one of imaginary parts.
    /// </summary>
    public static OrderFreeKind InLines { get; } = new("order-free-lines", isInLines: true);

    /// <summary>
    /// The order in which a formula's passes leave the bins; null if it has no ordering phase to leave out. The last
    /// permutation of Rader's algorithm is none.
    /// </summary>
    public static DigitReversal? OrderOf(Formula found) => OrderFreeRule.OrderOf(found).Transpose() as DigitReversal;

    public override Site Place(Site site, Formula outline, Target target) => site with
    {
        IsOrderFree = true,
        IsInPlace = !isInLines,
        Runs = isInLines ? (outline.Rows, target.ScalarsPerLine) : (1, 1),
    };

    public override Formula Outline(Request request) => request.Problem.Options.PrescribesAlgorithm
        ? throw new ArgumentException("An order-free plan is its own algorithm, so it takes no Algorithm or Formula.")
        : base.Outline(request);

    public override Formula Directed(Formula found, bool isInverse)
    {
        var passes = OrderOf(found) is null ? found : OrderFreeRule.WithoutOrder(found);
        return isInverse ? Conj(Transposition.Mirror(passes)) : passes;
    }
}

/// <summary>The DFT of real data. The axis that is listed last has n/2 + 1 bins.</summary>
internal sealed class RealKind() : Kind("real")
{
    public static RealKind Instance { get; } = new();

    public override string Stem => "rfft";

    public override string Title => "DFT";

    public override Arrangement Bins => Arrangement.Interleaved;

    public override int[] ShapeOfBins(Problem problem)
    {
        int[] shape = [.. problem.Shape];
        shape[problem.Axes[^1]] = shape[problem.Axes[^1]] / 2 + 1;
        return shape;
    }

    public override string WordInWisdom(Request request) => request.IsInverse ? "inverse-real" : "real";

    /// <summary>The real axis comes first on the way there, and last on the way back.</summary>
    public override Formula Outline(Request request)
    {
        var (_, problem, isInverse) = request;
        var others = AxisNesting.Terms(
            ShapeOfBins(problem), problem.Axes[..^1], (_, length) => isInverse ? Conj(F(length)) : F(length));
        var real = AxisNesting.Terms(
            problem.Shape,
            problem.Axes[^1..],
            (_, length) => isInverse ? new InverseRealDft(length) : new RealDft(length));
        if (isInverse)
            others.Reverse();
        return AxisNesting.Nest(isInverse ? [.. real, .. others] : [.. others, .. real], problem.Target);
    }
}

/// <summary>The convolution of complex points with taps that are operand 0, modulo x^n - 1 or x^n - i.</summary>
internal sealed class ConvolutionKind(string name, int quarterTurns) : FourierKind(name)
{
    public static ConvolutionKind Circular { get; } = new("convolution", 0);

    public static ConvolutionKind ModuloI { get; } = new("real-convolution", ConvolutionTransform.QuarterTurnsToI);

    public override Formula Outline(Request request) => Of(request.Problem.Shape[0]);

    /// <summary>Real samples have their first half in the real parts, and their second in the imaginary ones.</summary>
    public override Site Place(Site site, Formula outline, Target target) =>
        quarterTurns == 0 ? site : site with { Runs = (outline.Rows, outline.Rows) };

    public ConvolutionTransform Of(int points) => new(new OperandDiagonal(0, points), quarterTurns);
}
