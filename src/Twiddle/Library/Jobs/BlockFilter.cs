using System.Numerics;
using System.Runtime.CompilerServices;
using Twiddle.Rules;

namespace Twiddle.Jobs;

/// <summary>
/// Convolves blocks of one shape with some taps. An output is that of the circular convolution if none of its terms
/// wraps round, or only zeros do. Where that is enough, a block of any rank is taken as one long signal (Kronecker
/// substitution), and goes through an <see cref="OrderFreeTree"/>.
/// </summary>
internal readonly unsafe struct BlockFilter<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly BlockShape shape;
    private readonly JobCode transform, convolution;

    /// <param name="blocks">The blocks.</param>
    /// <param name="filledTaps">How many samples the block of taps is given with. The rest are zeros.</param>
    /// <param name="readiness">When to compile.</param>
    public BlockFilter(FilteredBlocks blocks, int filledTaps, Readiness readiness)
    {
        shape = blocks.Shape;
        IsByTree = blocks.IsByTree;
        if (IsByTree && readiness == Readiness.WhenRepaid)
            readiness = Readiness.LongCall;
        var ofOneRun = IsByTree || readiness == Readiness.Stream ? readiness : Readiness.WhenRepaid;
        transform = JobCode.For<T, TapsSpectrum>(new(blocks with { Filled = filledTaps, Hop = 0 }), ofOneRun);
        convolution = JobCode.For<T, BlockConvolution>(new(blocks), readiness);
    }

    public bool IsByTree { get; }

    /// <summary>The scalars of a response.</summary>
    public static long ResponseScalars(in BlockShape shape) => 2L * shape.Bins;

    /// <summary>
    /// For a tree: copies a block of taps, as one long signal, so that each output comes some samples earlier.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(T* taps, int lead, T* advanced)
    {
        long wrapped = (long)lead * shape.Parts, rest = shape.Scalars - wrapped;
        Scalars.Copy(taps + wrapped, advanced, rest);
        bool isNegacyclic = !shape.IsComplex;
        for (long i = 0; i < wrapped; i++)
            advanced[rest + i] = isNegacyclic ? -taps[i] : taps[i];
    }

    /// <summary>Turns a block of taps into the response that <see cref="Run"/> takes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Load(T* taps, T* response) => transform.Run(taps, response);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Run(T* block, T* result, T* response, NextBlock next) =>
        convolution.Run(block, result, response, next);
}
