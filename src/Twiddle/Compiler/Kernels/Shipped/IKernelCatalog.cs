namespace Twiddle.Kernels;

/// <summary>Kernels whose code was made beforehand, with strides and counts as arguments.</summary>
internal interface IKernelCatalog
{
    /// <summary>The first kernel for a <see cref="StageOutline.Name"/>; null if there is none.</summary>
    ShippedKernel? Find(string name);

    /// <summary>From the widest vector down to one iteration.</summary>
    KernelWidth[] Widths(bool isInterleaved);
}

/// <summary>
/// The address of the fastest code of a kernel that serves some accesses, and gains if there are any.
/// </summary>
internal delegate nint CodeFinder(int number, Access loads, Access stores, bool hasGains);

/// <summary>The kernels of a catalog for vectors of some iterations.</summary>
internal sealed record KernelWidth(int Iterations, CodeFinder CodeOf);
