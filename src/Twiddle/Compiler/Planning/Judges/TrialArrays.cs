using System.Numerics;
using System.Runtime.CompilerServices;
using Twiddle.Code;
using Twiddle.Lowering;
using Twiddle.Runtime;

namespace Twiddle.Planning;

/// <summary>
/// A fixed random input and room for an output, on which formulas are timed and checked.
/// The caller's data is never used.
/// </summary>
internal sealed unsafe class TrialArrays
{
    /// <summary>
    /// An ordinary array seldom starts on a vector's boundary, so every other call has its data this
    /// many bytes past one.
    /// </summary>
    private const int OrdinaryOffset = 16;

    private readonly AlignedMemory input, output;
    private readonly Target target;

    public TrialArrays(Formula formula, DataLayout inputLayout, DataLayout outputLayout, Target target)
    {
        this.target = target;
        input = Allocate(formula.Columns, inputLayout, target);
        output = Allocate(formula.Rows, outputLayout, target);
        var random = new Random(formula.Rows);
        for (long i = 0; i < input.Bytes / target.ScalarBytes; i++)
        {
            if (target.IsSingle)
                ((float*)input.Start)[i] = random.NextSingle() - 0.5f;
            else
                ((double*)input.Start)[i] = random.NextDouble() - 0.5;
        }
    }

    private long InputBytes => input.Bytes - OrdinaryOffset;

    /// <summary>A formula with fixed random entries for any operands.</summary>
    public static Formula WithOperands(Formula formula)
    {
        var random = new Random(formula.Rows);
        ReadOnlyMemory<Complex> EntriesOf(OperandDiagonal operand) =>
            Enumerable.Range(0, operand.Rows)
                .Select(_ => new Complex(random.NextDouble() - 0.5, random.NextDouble() - 0.5))
                .ToArray();
        var operands = OperandDiagonal.ListOf(formula);
        return operands is [] ? formula : OperandDiagonal.Bind(formula, Array.ConvertAll(operands, EntriesOf));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(Executable executable, int calls)
    {
        for (int i = 0; i < calls; i++)
        {
            int offset = i % 2 == 0 ? OrdinaryOffset : 0;
            executable.Run(input.Start + offset, output.Start + offset, InputBytes);
        }
        GC.KeepAlive(this);
    }

    /// <summary>
    /// The largest difference between the outputs of two executables, over the root-mean-square output of the second.
    /// </summary>
    public double Difference(Executable first, Executable second)
    {
        var other = new AlignedMemory(output.Bytes);
        first.Run(input.Start, output.Start, InputBytes);
        second.Run(input.Start, other.Start, InputBytes);
        double largest = 0, squares = 0;
        long count = (output.Bytes - OrdinaryOffset) / target.ScalarBytes;
        for (long i = 0; i < count; i++)
        {
            double expected = ScalarAt(other, i);
            largest = Math.Max(largest, Math.Abs(ScalarAt(output, i) - expected));
            squares += expected * expected;
        }
        GC.KeepAlive(other);
        GC.KeepAlive(this);
        return largest / Math.Sqrt(squares / count);
    }

    private static AlignedMemory Allocate(long elements, DataLayout layout, Target target)
    {
        long stride = layout.Dimensions?[^1].Stride ?? 1;
        return new(elements * stride * layout.ScalarsPerElement * target.ScalarBytes + OrdinaryOffset);
    }

    private double ScalarAt(AlignedMemory array, long index) =>
        target.IsSingle ? ((float*)array.Start)[index] : ((double*)array.Start)[index];
}
