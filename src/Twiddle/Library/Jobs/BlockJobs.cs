using Twiddle.Planning;

namespace Twiddle.Jobs;

/// <summary>The spectrum of a block, in order.</summary>
/// <param name="Shape">The block.</param>
/// <param name="IsScaled">
/// Whether it is divided by the number of samples, so that an unscaled inverse undoes it.
/// </param>
internal readonly record struct BlockSpectrum(BlockShape Shape, bool IsScaled) : IJob
{
    public bool TakesReals => !Shape.IsComplex;

    public bool GivesReals => false;

    public bool IsOneOff { get; init; }

    public Formula Write(JobPlanner planner) =>
        Scale(Shape.Bins, Scalar.Ratio(1, IsScaled ? Shape.Samples : 1)) * planner.Dft(Shape.IsComplex, Shape.Axes);
}

/// <summary>
/// The first samples of a block, from its unscaled spectrum. The work for the others is left out where it can be.
/// </summary>
internal readonly record struct BlockFromSpectrum(BlockShape Shape, int Kept) : IJob
{
    public bool TakesReals => false;

    public bool GivesReals => !Shape.IsComplex;

    public bool IsOneOff { get; init; }

    public Formula Write(JobPlanner planner) =>
        I(Kept, Shape.Samples) * Scale(Shape.Samples, Scalar.Ratio(1, Shape.Samples))
        * planner.Dft(Shape.IsComplex, Shape.Axes, isInverse: true);
}

/// <summary>
/// A block's circular convolution along every axis, with the <see cref="BlockSpectrum"/> that is the operand.
/// </summary>
internal readonly record struct CircularBlock(BlockShape Shape, int Threads) : IJob
{
    public bool TakesReals => !Shape.IsComplex;

    public bool GivesReals => TakesReals;

    public bool IsOneOff => true;

    public Formula Write(JobPlanner planner)
    {
        var back = planner.Dft(Shape.IsComplex, Shape.Axes, isInverse: true);
        return Shared(back * new OperandDiagonal(0, Shape.Bins) * planner.Dft(Shape.IsComplex, Shape.Axes), Threads);
    }
}

/// <summary>
/// The convolution of a block in which only zeros, or terms that are not wanted, wrap round. Real samples then need no
/// untangling: modulo x^m - i, a real polynomial of 2m terms has its first half in the real parts and its second half
/// in the imaginary ones. What wraps round changes its sign.
/// </summary>
/// <param name="Samples">The block's length, which for real samples is even.</param>
/// <param name="IsComplex">Whether its samples are.</param>
internal readonly record struct PaddedBlock(int Samples, bool IsComplex) : IJob
{
    /// <summary>How many samples a block is given with. The rest are zeros, whose work is left out.</summary>
    public int Filled { get; init; } = Samples;

    /// <summary>How many samples to prefetch for the next block; 0 for a lone block.</summary>
    public int Ahead { get; init; }

    public int Threads { get; init; } = 1;

    public bool TakesReals => !IsComplex;

    public bool GivesReals => !IsComplex;

    public bool IsOneOff => false;

    public (int Input, int Output) Upcoming => IsComplex ? (2 * Ahead, 2 * Ahead) : (Ahead, Ahead);

    public int Points => IsComplex ? Samples : Samples / 2;

    public ConvolutionKind Kind => IsComplex ? ConvolutionKind.Circular : ConvolutionKind.ModuloI;

    /// <summary>From its points back to its samples.</summary>
    public Formula Unpacked => IsComplex ? I(Points) : L(Samples, 2) * new Unpack(Points);

    /// <summary>A formula for complex points, on what is given of a block.</summary>
    public Formula OnFilled(Formula formula)
    {
        var packed = IsComplex ? I(Points) : new Pack(Points) * L(Samples, Points);
        return Shared(formula * packed * I(Samples, Filled), Threads);
    }

    public Formula Write(JobPlanner planner) => OnFilled(Unpacked * planner.RequestFor(Kind, [Points]).Find());
}

/// <summary>The operand of a <see cref="PaddedBlock"/>, from a block of taps.</summary>
internal readonly record struct BlockResponse(PaddedBlock Block, Formula Response) : IJob
{
    public bool TakesReals => Block.TakesReals;

    public bool GivesReals => Lowering.Pass.GivesReals(Response, takesReals: false);

    public bool IsOneOff => false;

    public Formula Write(JobPlanner planner) => Block.OnFilled(Response);

    /// <summary>Comparing two trees would allocate, in every call. Equal ones are mostly the same object.</summary>
    public bool Equals(BlockResponse other) => Block == other.Block && ReferenceEquals(Response, other.Response);

    public override int GetHashCode() => Block.GetHashCode();
}
