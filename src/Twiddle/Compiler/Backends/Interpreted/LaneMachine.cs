using System.Numerics;
using System.Runtime.CompilerServices;
using Twiddle.Code;

namespace Twiddle.Backends.Interpreted;

/// <summary>
/// Does the steps of a block for a strip of iterations. A row holds one value of each iteration, so arithmetic runs on
/// the host's vectors.
/// </summary>
internal static unsafe class LaneMachine<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Strip = InterpretedSweep.Strip;

    /// <summary>In iteration i, stream s stands at places[s · Strip + i].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Execute(LaneProgram program, T** places, int count, T* rows)
    {
        int vectors = (count + Vector<T>.Count - 1) / Vector<T>.Count;
        foreach (var step in program.Steps)
        {
            if (step.Address is { } address)
            {
                Load(address, rows + step.Result * Strip, places, count);
                continue;
            }
            Vector<T>* result = Row(rows, step.Result);
            Vector<T>* a = Row(rows, step.A), b = Row(rows, step.B), c = Row(rows, step.C);
            var operation = step.Operation;
            for (int i = 0; i < vectors; i++)
            {
                result[i] = operation == Operation.Add ? a[i] + b[i]
                    : operation == Operation.Subtract ? a[i] - b[i]
                    : operation == Operation.Multiply ? a[i] * b[i]
                    : operation == Operation.MultiplyAdd ? Fused(a[i], b[i], c[i])
                    : operation == Operation.MultiplySubtract ? Fused(a[i], b[i], -c[i])
                    : operation == Operation.NegatedMultiplyAdd ? Fused(-a[i], b[i], c[i])
                    : new(T.CreateTruncating(step.Constant));
            }
        }

        // Two iterations may write one place, with values that differ in their last bits, so the stores keep the order
        // of compiled code.
        for (int i = 0; i < count; i++)
        {
            foreach (var store in program.Stores)
                *Place(store.Address!, places + i) = rows[store.A * Strip + i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<T>* Row(T* rows, int number) => (Vector<T>*)(rows + number * Strip);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T* Place(Address address, T** places)
    {
        long lookedUp = address.Index is { } index ? ((long**)places)[index.Stream * Strip][index.Offset] : 0;
        return places[address.Stream * Strip] + address.Offset + lookedUp;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Load(Address address, T* row, T** places, int count)
    {
        var streams = places + address.Stream * Strip;
        long offset = address.Offset;
        for (nint i = 0; i < count; i++)
            row[i] = address.Index is null ? streams[i][offset] : *Place(address, places + i);

        // Stale numbers in the rest of the last vector might be denormal, and so slow.
        for (int i = count; i % Vector<T>.Count != 0; i++)
            row[i] = T.Zero;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<T> Fused(Vector<T> a, Vector<T> b, Vector<T> c) => typeof(T) == typeof(float)
        ? Vector.FusedMultiplyAdd(a.As<T, float>(), b.As<T, float>(), c.As<T, float>()).As<float, T>()
        : Vector.FusedMultiplyAdd(a.As<T, double>(), b.As<T, double>(), c.As<T, double>()).As<double, T>();
}
