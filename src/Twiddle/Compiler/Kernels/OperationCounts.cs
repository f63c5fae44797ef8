using System.Numerics;
using Twiddle.Code;
using Twiddle.Lowering;

namespace Twiddle.Kernels;

/// <summary>
/// The real operations that generated code carries out. A fused operation counts as one of each, and once in
/// <paramref name="Fused"/>.
/// </summary>
internal sealed record OperationCounts(long Additions, long Multiplications, long Fused)
{
    /// <summary>
    /// Counts the simplified scalar code of a formula, by default on complex data and without FMA. Each transform in
    /// the formula becomes one kernel. A twiddle from a table counts in full, even where it is 1.
    /// </summary>
    public static OperationCounts Of(Formula formula, bool hasFma = false, DataLayout? layout = null)
    {
        layout ??= DataLayout.Complex;
        var target = new Target(Machine.Scalar with { HasFma = hasFma }, sizeof(double));

        // Any entries will do for a filter, so long as none is real or imaginary.
        Complex[] generic = [];
        Complex[] AnyValues(FilterDiagonal spectrum)
        {
            if (generic.Length < spectrum.Rows)
                generic = [.. Enumerable.Repeat(new Complex(2, 3), spectrum.Rows)];
            return generic;
        }

        var program = Lowerer.Lower(formula, target, layout, layout);
        return Of(RoutineBuilder.Build(program, target, AnyValues, fillsTables: false));
    }

    /// <summary>Counts instructions, whatever their width. A change of sign is not counted.</summary>
    public static OperationCounts Of(Routine routine)
    {
        long additions = 0, multiplications = 0, fused = 0;
        Routine.ForEachBlock(routine.Body, (block, times) =>
        {
            var signs = new HashSet<int>();
            bool IsSign(Expression value) => value.Operation == Operation.Register
                ? signs.Contains(value.Count)
                : value.Operation == Operation.Constant && Array.TrueForAll(value.Values, lane => Math.Abs(lane) == 1);
            foreach (var (register, value) in block.Instructions)
            {
                if (value.IsFused)
                    fused += times;
                else if (value.Operation is Operation.Add or Operation.Subtract or Operation.AlternatingAdd)
                    additions += times;
                else if (value.Operation == Operation.Multiply && !Array.Exists(value.Operands, IsSign))
                    multiplications += times;

                if (IsSign(value))
                    signs.Add(register);
                else
                    signs.Remove(register);
            }
        });
        return new(additions + fused, multiplications + fused, fused);
    }
}
