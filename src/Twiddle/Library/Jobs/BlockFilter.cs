using System.Runtime.CompilerServices;

namespace Twiddle.Jobs;

/// <summary>
/// Convolves blocks of one shape with some taps, whose response takes no more room than the block's bins.
/// </summary>
internal readonly unsafe struct BlockFilter<T>
    where T : unmanaged
{
    private readonly JobCode response, convolution;

    /// <param name="block">The blocks.</param>
    /// <param name="filledTaps">How many samples the block of taps is given with. The rest are zeros.</param>
    /// <param name="search">How to plan.</param>
    public BlockFilter(PaddedBlock block, int filledTaps, JobSearch search)
    {
        convolution = JobCode.For<T, PaddedBlock>(block, search);
        var taps = block with { Filled = filledTaps, Ahead = 0 };
        response = JobCode.For<T, BlockResponse>(new(taps, convolution.ResponseFormula!));
    }

    public BlockFilter(CircularBlock block, JobSearch search)
    {
        convolution = JobCode.For<T, CircularBlock>(block, search);
        response = JobCode.For<T, BlockSpectrum>(new(block.Shape, IsScaled: true) { IsOneOff = true }, search);
    }

    private BlockFilter(JobCode response, JobCode convolution) =>
        (this.response, this.convolution) = (response, convolution);

    /// <inheritdoc cref="JobCode.ForStream"/>
    public BlockFilter<T> ForStream() => new(response.ForStream(), convolution.ForStream());

    /// <summary>Turns a block of taps into the response that <see cref="Run"/> takes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Load(T* taps, T* result) => response.Run(taps, result);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Run(T* block, T* result, T* loaded, NextBlock next) => convolution.Run(block, result, loaded, next);
}
