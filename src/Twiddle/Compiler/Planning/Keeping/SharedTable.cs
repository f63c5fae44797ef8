using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Twiddle.Code;
using Twiddle.Lowering;

namespace Twiddle.Planning;

/// <summary>
/// The entries of a chirp or a filter in their own order. Every pass that multiplies by them or by their conjugates
/// reads this one copy, in both directions of a plan.
/// </summary>
internal sealed unsafe class SharedTable : IKept
{
    private SharedTable(Diagonal diagonal, Target target)
    {
        Memory = new((long)diagonal.Rows * sizeof(Complex));
        var entries = new Span<Complex>(Memory.Start, diagonal.Rows);
        if (diagonal is FilterDiagonal filter)
            Evaluate(filter, entries);
        else
            diagonal.Write(start: 0, stride: 1, entries);
        Memory = Memory.RoundedFor(target);
    }

    public AlignedMemory Memory { get; }

    public long Bytes => Memory.Bytes;

    /// <summary>The code that reads it answers for it.</summary>
    public bool IsHeldElsewhere => true;

    public static SharedTable Of(Diagonal diagonal, Target target) =>
        Cache.Get(new Key(diagonal, target.IsSingle), _ => new SharedTable(diagonal, target));

    /// <summary>
    /// A filter's entries come from the same compiler, in double whatever the precision that they are for.
    /// </summary>
    public static void Evaluate(FilterDiagonal filter, Span<Complex> entries)
    {
        var taps = filter.TapsAsDiagonal;
        var spectrum = (taps as TapsDiagonal)?.Filter;
        fixed (Complex* data = entries)
        {
            var down = filter.Down;
            if (filter is RealRaderSpectrum real)
            {
                real.WriteTaps(new Span<double>(data, taps.Rows));
                down = new RealDft(taps.Rows);
            }
            else if (spectrum is not null)
            {
                spectrum.WriteTaps(entries);
            }
            else
            {
                taps.Write(start: 0, stride: 1, entries);
            }

            RunInPlace(down, (byte*)data);
        }
        spectrum?.Refine(entries);
        Divide(entries, taps.Rows);
    }

    private static void RunInPlace(Formula formula, byte* data)
    {
        var target = Target.Of<double>();
        if (formula is Transform)
        {
            SharedParts.CodeOf(formula, target)(data, data);
            return;
        }
        var code = Compiler.Compile(formula, target, DataLayout.Complex, DataLayout.Complex);
        code.Run(data, data, inputBytes: (long)formula.Columns * sizeof(Complex));
    }

    private static void Divide(Span<Complex> entries, double divisor)
    {
        foreach (ref var entry in MemoryMarshal.Cast<Complex, Vector128<double>>(entries))
            entry /= divisor;
    }

    private readonly record struct Key(Diagonal Diagonal, bool IsSingle);
}
