using Twiddle.Lowering;

namespace Twiddle.Planning;

/// <summary>The dense layouts that a transform reads and writes.</summary>
internal static class Layouts
{
    public static (DataLayout Input, DataLayout Output) Of(Transform transform) =>
        (transform is Dft or InverseRealDft ? DataLayout.Complex : DataLayout.Real, transform.GivesReals ? DataLayout.Real : DataLayout.Complex);
}
