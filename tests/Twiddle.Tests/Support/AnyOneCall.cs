using System.Numerics;
using System.Runtime.InteropServices;
using Twiddle.Numerics;
using Twiddle.Planning;
using Twiddle.Plans;

namespace Twiddle.Tests;

/// <summary>The one-call method for a kind of <see cref="RandomProblem"/>, on spans of scalars.</summary>
internal sealed class AnyOneCall<T>(string kind, int type, int[] shape, Normalization normalization, bool isInverse)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private OneCall<T> Method => new(TransformKind, normalization, isInverse);

    private Kind TransformKind => kind switch
    {
        "complex" or "planar" => Kind.Complex,
        "real" => Kind.Real,
        "hartley" => Kind.Hartley,
        _ => Kind.Trigonometric(isSine: kind == "dst", type),
    };

    public void Run(ReadOnlySpan<T> input, Span<T> output)
    {
        if (typeof(T) == typeof(float))
            Run<ComplexF>(input, output);
        else
            Run<Complex>(input, output);
    }

    /// <summary>Calls it until it and its parts are compiled in the background, and then once more.</summary>
    public bool KeepsItsBitsUntilCompiled(ReadOnlySpan<T> input, Span<T> output)
    {
        byte[] first = MemoryMarshal.AsBytes(output).ToArray();
        long calls = KeptCode.CallsToRepay((int)Integers.ProductOf(shape) / 2 + 1);
        for (long call = 0; call <= calls; call++)
        {
            if (call == calls)
                Method.For(shape, isSplit: kind == "planar").Code.Settle();
            output.Fill(T.NaN);
            Run(input, output);
            if (!MemoryMarshal.AsBytes(output).SequenceEqual(first))
                return false;
        }
        return true;
    }

    private void Run<TComplex>(ReadOnlySpan<T> input, Span<T> output)
        where TComplex : unmanaged
    {
        if (kind != "real")
            input.CopyTo(output);
        if (kind == "real" && isInverse)
            RealCall<T, TComplex>.Inverse(MemoryMarshal.Cast<T, TComplex>(input), output, shape, normalization);
        else if (kind == "real")
            RealCall<T, TComplex>.Forward(input, MemoryMarshal.Cast<T, TComplex>(output), shape, normalization);
        else if (kind == "planar")
            Method.InPlace(output[..(output.Length / 2)], output[(output.Length / 2)..], shape);
        else if (kind == "complex")
            Method.InPlace(MemoryMarshal.Cast<T, TComplex>(output), shape);
        else
            Method.InPlace(output, shape);
    }
}
