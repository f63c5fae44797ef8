namespace Twiddle.Native;

/// <summary>The kinds of planner. For complex data, the sign of the exponent tells the first two apart.</summary>
internal enum Family
{
    Forward,
    Backward,
    RealToComplex,
    ComplexToReal,
    RealToReal,
}

/// <summary>The values of fftw_r2r_kind, in order.</summary>
internal enum AxisKind
{
    ToHalfcomplex,
    FromHalfcomplex,
    Hartley,
    Cosine1,
    Cosine3,
    Cosine2,
    Cosine4,
    Sine1,
    Sine3,
    Sine2,
    Sine4,
}

/// <summary>
/// The planner's flags that matter here. Every plan keeps its input and takes any alignment, whatever the others say.
/// </summary>
[Flags]
internal enum PlannerFlags : uint
{
    Exhaustive = 1 << 3,
    Estimate = 1 << 6,
    WisdomOnly = 1 << 21,

    /// <summary>For the scipy backend: the orthonormal transform.</summary>
    Ortho = 1 << 28,

    /// <summary>For the scipy backend: divides the result by the logical size.</summary>
    Normalized = 1 << 29,
}

/// <summary>One dimension of both arrays, with the fields of fftw_iodim64.</summary>
internal readonly record struct Axis(long Length, long InputStride, long OutputStride);

/// <summary>The addresses of a call. Only split arrays have those of imaginary parts.</summary>
internal readonly record struct Arrays(nint Input, nint Output, nint InputImaginary = 0, nint OutputImaginary = 0)
{
    /// <summary>With the real and the imaginary parts exchanged.</summary>
    public Arrays Swapped => new(InputImaginary, OutputImaginary, Input, Output);
}

/// <summary>How the advanced interface describes one of its arrays.</summary>
/// <param name="Lengths">The address of nembed, the shape round each transform's data; 0 for a tight one.</param>
/// <param name="Stride">The elements between neighbours along the last axis.</param>
/// <param name="Distance">The elements from one transform to the next.</param>
internal readonly record struct Embedding(nint Lengths, int Stride, int Distance)
{
    public static Embedding Dense => new(Lengths: 0, Stride: 1, Distance: 0);
}
