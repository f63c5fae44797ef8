using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Twiddle.Planning;

namespace Twiddle.Plans;

/// <summary>Checks a caller's spans against a shape, and sees an array of several axes as a span.</summary>
internal static class Shapes
{
    /// <summary>The most axes of an array that a public method takes.</summary>
    public const int MostRank = 3;

    /// <summary>Requires a span to hold an array of a shape, or the bins of a real one.</summary>
    public static void Require(ReadOnlySpan<int> shape, int length, string name, bool isBins = false)
    {
        int needed = CountOf(shape, isBins);
        if (length == needed)
            return;
        string described = (shape.Length == 1 ? "a length of " : "the shape ") + string.Join('×', shape.ToArray());
        throw new ArgumentException($"{name} has {length} elements, but {described} needs {needed}.", name);
    }

    public static int CountOf(ReadOnlySpan<int> shape, bool isBins = false)
    {
        int count = Problem.CheckShape(shape);
        return isBins ? count / shape[^1] * (shape[^1] / 2 + 1) : count;
    }

    public static Span<int> Of(Array array, Span<int> room, string name)
    {
        ArgumentNullException.ThrowIfNull(array, name);
        for (int axis = 0; axis < array.Rank; axis++)
            room[axis] = Problem.Checked(array.GetLength(axis), name);
        Problem.CheckShape(room[..array.Rank]);
        return room[..array.Rank];
    }

    /// <summary>The elements of an array that is known to hold such, in row-major order.</summary>
    public static Span<TElement> Elements<TElement>(Array array)
        where TElement : unmanaged
    {
        ref var first = ref Unsafe.As<byte, TElement>(ref MemoryMarshal.GetArrayDataReference(array));
        return MemoryMarshal.CreateSpan(ref first, array.Length);
    }
}
