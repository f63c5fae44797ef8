using System.Numerics;

namespace Twiddle.Prebuilt;

/// <summary>What a kernel owes on a factor when it multiplies by it, which goes into the table.</summary>
internal sealed record Owed(Complex Constant, bool IsConjugated);

/// <summary>One of the kernels that ship with the library.</summary>
/// <param name="Number">Its place in the set.</param>
/// <param name="IsSplit">Whether it takes real and imaginary parts apart, and so does one iteration at a time.</param>
/// <param name="BackwardLoads">A bit for each input that moves against the loop.</param>
/// <param name="BackwardStores">The same for the outputs.</param>
/// <param name="Owed">For each column of its table; null where nothing is owed on any.</param>
internal sealed record ShippedKernel(int Number, bool IsSplit = false, int BackwardLoads = 0, int BackwardStores = 0, Owed[]? Owed = null)
{
    public const int MostPorts = 23;

    /// <summary>A kernel is filed under its formula. A twiddled one first multiplies each input by a column of its table, but for the first of several.</summary>
    public static string NameOf(Formula kernel, bool isTwiddled) =>
        (kernel is Dft or Identity ? kernel.Symbol + "(" + kernel.Rows + ")" : kernel.ToString()) + (isTwiddled ? " twiddled" : "");

    public static ShippedKernel? Find(Formula kernel, bool isTwiddled = false) =>
        Math.Max(kernel.Rows, kernel.Columns) > MostPorts ? null : ShippedKernels.Find(NameOf(kernel, isTwiddled));
}

/// <summary>The strides of one use of a kernel, in bytes. A step is that of one iteration, and an offset is that of a port.</summary>
internal unsafe struct KernelLayout
{
    public long SourceStep;
    public long ResultStep;
    public long TableStep;
    public double Scale;

    /// <summary>How often the kernel runs its loop. Each time it starts a row step further on.</summary>
    public long Rows;
    public long SourceRowStep;
    public long ResultRowStep;
    public long TableRowStep;

    public fixed long Loads[ShippedKernel.MostPorts];
    public fixed long Stores[ShippedKernel.MostPorts];
}
