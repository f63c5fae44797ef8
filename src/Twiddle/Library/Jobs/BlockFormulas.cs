using Twiddle.Rules;

namespace Twiddle.Jobs;

/// <summary>The spectrum of a block.</summary>
/// <param name="Shape">The block.</param>
/// <param name="IsScaled">
/// Whether it is divided by the number of samples, so that an unscaled inverse undoes it.
/// </param>
internal readonly record struct BlockSpectrum(BlockShape Shape, bool IsScaled) : IJobFormula
{
    public bool TakesReals => !Shape.IsComplex;

    public bool GivesReals => false;

    public Formula Write(Target target) =>
        Scale(Shape.Bins, Scalar.Ratio(1, IsScaled ? Shape.Samples : 1)) * Shape.Forward();
}

/// <summary>
/// The first samples of a block, from its unscaled spectrum. The work for the others is left out where it can be.
/// </summary>
internal readonly record struct BlockFromSpectrum(BlockShape Shape, int Kept) : IJobFormula
{
    public bool TakesReals => false;

    public bool GivesReals => !Shape.IsComplex;

    public Formula Write(Target target) =>
        I(Kept, Shape.Samples) * Scale(Shape.Samples, Scalar.Ratio(1, Shape.Samples)) * Shape.Inverse();
}

/// <summary>The blocks of a convolution.</summary>
/// <param name="Shape">One block.</param>
/// <param name="IsByTree">Whether they go through an <see cref="OrderFreeTree"/>, or through their spectra.</param>
internal readonly record struct FilteredBlocks(BlockShape Shape, bool IsByTree)
{
    /// <summary>How many samples a block is given with. The rest are zeros, whose work is left out.</summary>
    public int Filled { get; init; } = Shape.Samples;

    /// <summary>About how many samples each block takes from the caller, and gives back; 0 for a lone block.</summary>
    public int Hop { get; init; }

    public int Threads { get; init; } = 1;

    public OrderFreeTree Tree(Target target) => new(Shape.Samples, Shape.IsComplex, target);

    /// <summary>A formula for a whole block, on what is given of it.</summary>
    public Formula OnFilled(Formula formula) => Shared(formula * I(Shape.Samples, Filled), Threads);
}

/// <summary>The operand of a <see cref="BlockConvolution"/>, from a block of taps.</summary>
internal readonly record struct TapsSpectrum(FilteredBlocks Blocks) : IJobFormula
{
    public bool TakesReals => !Blocks.Shape.IsComplex;

    public bool GivesReals => Blocks.IsByTree;

    public bool IsPlanned => Blocks.IsByTree;

    public Formula Write(Target target) => Blocks.OnFilled(Blocks.IsByTree
        ? Blocks.Tree(target).Response()
        : new BlockSpectrum(Blocks.Shape, IsScaled: true).Write(target));
}

/// <summary>The convolution of a block with a filter, whose scaled spectrum is the operand.</summary>
internal readonly record struct BlockConvolution(FilteredBlocks Blocks) : IJobFormula
{
    public bool TakesReals => !Blocks.Shape.IsComplex;

    public bool GivesReals => TakesReals;

    public bool IsPlanned => Blocks.IsByTree;

    public (int Input, int Output) Upcoming => (Blocks.Hop * Blocks.Shape.Parts, Blocks.Hop * Blocks.Shape.Parts);

    public Formula Write(Target target)
    {
        var shape = Blocks.Shape;
        return Blocks.OnFilled(Blocks.IsByTree
            ? Blocks.Tree(target).Convolution()
            : shape.Inverse() * new OperandDiagonal(0, shape.Bins) * shape.Forward());
    }
}
