using unsafe KernelCode = delegate*<byte*, byte*, byte*, byte*, byte*, long, ref Twiddle.Prebuilt.KernelLayout, void>;

namespace Twiddle.Prebuilt;

/// <summary>The shipped kernels at one vector width.</summary>
internal abstract unsafe class KernelWidth(int lanes)
{
    /// <summary>The iterations in a vector.</summary>
    public int Lanes { get; } = lanes;

    /// <summary>The machine code of a kernel, for steps that are or are not those of dense data.</summary>
    public abstract KernelCode CodeOf(ShippedKernel kernel, bool gathers, bool scatters, bool scales);
}

internal sealed unsafe class KernelWidth<TLanes, TVector>() : KernelWidth(TLanes.Count)
    where TLanes : struct, ILanes<TVector>
{
    public override KernelCode CodeOf(ShippedKernel kernel, bool gathers, bool scatters, bool scales) =>
        TLanes.Count > 1 && (gathers || (scatters && scales)) ? ShippedKernels<TLanes, TVector, Strided>.CodeOf(kernel.Number)
        : TLanes.Count > 1 && scatters ? ShippedKernels<TLanes, TVector, Scattered>.CodeOf(kernel.Number)
        : scales ? ShippedKernels<TLanes, TVector, Scaled>.CodeOf(kernel.Number)
        : ShippedKernels<TLanes, TVector, Dense>.CodeOf(kernel.Number);
}
