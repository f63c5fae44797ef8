namespace Twiddle.Jobs;

/// <summary>When the code for a formula is made, and who may run it.</summary>
internal enum Readiness
{
    /// <summary>
    /// It starts on the shipped kernels, and is compiled in the background once it has run long enough to repay that.
    /// Any number of threads may run it at once.
    /// </summary>
    WhenRepaid,

    /// <summary>For a long call: compiled at once from any kernels. Any number of threads may run it at once.</summary>
    LongCall,

    /// <summary>For a stream: compiled at once from any kernels. A run neither compiles, locks nor allocates.</summary>
    Stream,

    /// <summary>As <see cref="Stream"/>, with the operations, and so the bits, of <see cref="WhenRepaid"/>.</summary>
    StreamWithSameBits,
}
