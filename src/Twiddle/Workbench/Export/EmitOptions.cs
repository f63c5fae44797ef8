using Twiddle.Planning;

namespace Twiddle;

/// <summary>A language that <see cref="SourceCode"/> writes.</summary>
public enum SourceLanguage
{
    /// <summary>C11: a function <c>void name(const T *in, T *out)</c>.</summary>
    C,

    /// <summary>C#: a static class with a method <c>Transform(input, output)</c> on spans.</summary>
    CSharp,

    /// <summary>Verilog-2001: Pease's machine, as a module with a stream in and out. It is in fixed point.</summary>
    Verilog,
}

/// <summary>Signed integers that stand for the numbers from -1 to just below 1.</summary>
public enum FixedPointFormat
{
    /// <summary>16 bits, in units of 2^-15.</summary>
    Q15,

    /// <summary>32 bits, in units of 2^-31.</summary>
    Q31,
}

/// <summary>How code in fixed point keeps its results within their integers.</summary>
public enum FixedPointScaling
{
    /// <summary>By a factor that is known beforehand, as <see cref="EmitOptions.Normalization"/> says.</summary>
    Fixed,

    /// <summary>
    /// Block floating point: each pass is scaled to suit the data. The C function returns an <c>int</c>, and its result
    /// is the unscaled transform divided by 2 to that power.
    /// </summary>
    Block,
}

/// <summary>The transform that a length or a shape stands for in <see cref="SourceCode"/>.</summary>
public enum EmitTransform
{
    /// <summary>The discrete Fourier transform.</summary>
    Dft,

    /// <summary>A cosine transform.</summary>
    Dct,

    /// <summary>A sine transform.</summary>
    Dst,

    /// <summary>The Hartley transform.</summary>
    Hartley,

    /// <summary>
    /// The modified cosine transform. The length is that of a frame, which has half as many coefficients.
    /// </summary>
    Mdct,

    /// <summary>The Walsh-Hadamard transform.</summary>
    Wht,
}

/// <summary>What source code to write. The default is a portable forward transform of complex data.</summary>
public sealed record EmitOptions
{
    /// <summary>
    /// The name of the C function, the C# class or the Verilog module: an identifier in ASCII that the language leaves
    /// free. By default, one such as <c>fft1024</c>.
    /// </summary>
    public string? Name { get; init; }

    /// <summary>
    /// The machine that the formula is fitted to; null for <c>scalar</c>. An x86 or Arm machine gets intrinsics, C
    /// for <c>cortex-m4</c> gets its DSP instructions, and any other gets scalar code.
    /// </summary>
    public MachineDescription? Machine { get; init; }

    /// <summary>
    /// For a length or a shape, one of <see cref="Algorithms.Names"/>; null or <c>auto</c> for the one that fits the
    /// machine.
    /// </summary>
    public string? Algorithm { get; init; }

    /// <summary>The radices of that algorithm, as for <see cref="Algorithms.Derive"/>.</summary>
    public IReadOnlyList<int>? Radices { get; init => field = IntegerList.Copy(value); }

    /// <summary>Rules to rewrite the formula with, in turn. Each is a name, or NAME:K for its K-th result.</summary>
    public IReadOnlyList<string>? Rewrites { get; init; }

    /// <summary>
    /// Rules of your own for the planner to weigh. <see cref="Algorithm"/> then takes their names too.
    /// </summary>
    public RuleSet? Rules { get; init; }

    /// <summary>For a length or a shape, which transform.</summary>
    public EmitTransform Transform { get; init; }

    /// <summary>The type of a cosine or sine transform, from 1 to 8; null for 2.</summary>
    public int? Type { get; init; }

    /// <summary>The axes of a shape to transform, where -1 is the last; null for all.</summary>
    public IReadOnlyList<int>? Axes { get; init => field = IntegerList.Copy(value); }

    /// <summary>
    /// For a length n, up to n taps. The code then convolves n reals circularly with them, in place of a transform.
    /// </summary>
    public IReadOnlyList<double>? Filter { get; init; }

    /// <summary>Whether to write the inverse transform. A formula must then be a DFT or a named transform.</summary>
    public bool IsInverse { get; init; }

    /// <summary>
    /// Whether the signal is real. A DFT then goes between n reals and n/2 + 1 bins. Any other formula takes reals (but
    /// <c>irdft</c> takes bins), and gives reals if it is known to.
    /// </summary>
    public bool IsReal { get; init; }

    /// <summary>Which direction is scaled. In fixed point, <see cref="Normalization.Backward"/> scales both.</summary>
    public Normalization Normalization { get; init; }

    /// <summary>For C in fixed point, whether the scale follows the data.</summary>
    public FixedPointScaling Scaling { get; init; }

    /// <summary>Whether to add an entry that takes a count of transforms and their strides when it is called.</summary>
    public bool HasBatch { get; init; }

    /// <summary>
    /// Whether to write a short program of loops I ⊗ A ⊗ I that call a few shared routines, and not the fastest one.
    /// With the algorithm <c>split-nesting</c> that is the program of Selesnick and Burrus.
    /// </summary>
    public bool IsCompact { get; init; }

    /// <summary>
    /// For Verilog, how many butterflies work at once: a power of two up to half the length. Null for 1.
    /// </summary>
    public int? Butterflies { get; init; }

    /// <summary>The file that the filter came from, for the command in the head comment.</summary>
    internal string? FilterPath { get; init; }

    internal bool NamesAlgorithm => Algorithm is not (null or Twiddle.Rules.NamedAlgorithms.Automatic);
}
