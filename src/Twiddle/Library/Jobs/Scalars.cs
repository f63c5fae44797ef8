using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Twiddle.Jobs;

/// <summary>A complex number, for code that is generic in the precision.</summary>
internal readonly record struct ComplexPair<T>(T Real, T Imaginary);

/// <summary>Moves runs of scalars, and checks the spans that they are written to.</summary>
internal static unsafe class Scalars
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Copy<T>(T* source, T* destination, long count)
        where T : unmanaged => NativeMemory.Copy(source, destination, (nuint)(count * sizeof(T)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Clear<T>(T* destination, long count)
        where T : unmanaged => NativeMemory.Clear(destination, (nuint)(count * sizeof(T)));

    /// <summary>
    /// Copies the part of a signal that starts at some place, which may lie outside it. The signal is zero beyond its
    /// ends.
    /// </summary>
    public static void CopyPadded<T>(T* signal, long length, long start, T* destination, long count)
        where T : unmanaged
    {
        long before = Math.Clamp(-start, 0, count);
        long inside = Math.Clamp(length - (start + before), 0, count - before);
        Clear(destination, before);
        Copy(signal + start + before, destination + before, inside);
        Clear(destination + before + inside, count - before - inside);
    }

    /// <summary>A table's rows, one after another.</summary>
    public static Span<T> Flat<T>(T[,] table) =>
        MemoryMarshal.CreateSpan(ref Unsafe.As<byte, T>(ref MemoryMarshal.GetArrayDataReference(table)), table.Length);

    /// <exception cref="ArgumentException">The span has another length.</exception>
    public static void RequireLength(int length, long needed, string name)
    {
        if (length != needed)
            throw new ArgumentException($"{name} has {length} elements, but the result has {needed}.", name);
    }

    /// <exception cref="ArgumentException">The two share some memory.</exception>
    public static void RequireApart<TInput, TOutput>(
        ReadOnlySpan<TInput> input, Span<TOutput> output, string outputName)
        where TInput : unmanaged
        where TOutput : unmanaged
    {
        fixed (TInput* from = input)
        fixed (TOutput* to = output)
        {
            if (from < to + output.Length && to < from + input.Length)
                throw new ArgumentException($"{outputName} overlaps an input. They must lie apart.", outputName);
        }
    }
}
