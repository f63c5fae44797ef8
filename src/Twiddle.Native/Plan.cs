using Twiddle.Lowering;
using Twiddle.Plans;
using Twiddle.Runtime;

namespace Twiddle.Native;

/// <summary>A transform of the library, and how to get from the caller's addresses to those that it wants.</summary>
/// <param name="geometry">The checked problem.</param>
/// <param name="arrays">The addresses that the planner was given.</param>
/// <param name="direction">Null if there is nothing to do.</param>
internal sealed unsafe class Plan(Geometry geometry, Arrays arrays, Direction? direction)
{
    private readonly long inputOrigin = geometry.OriginOf(isInput: true);
    private readonly long outputOrigin = geometry.OriginOf(isInput: false);
    private readonly long inputBytes = geometry.ExtentOf(isInput: true);
    private readonly Axis[] loops = [.. geometry.Outside];
    private readonly bool isSwapped = geometry.IsSwapped;
    private readonly bool readsSplit = geometry.Input == Arrangement.Split;
    private readonly bool writesSplit = geometry.Output == Arrangement.Split;

    /// <summary>Whether the library takes the caller's two addresses as they are.</summary>
    private readonly bool isPlain = geometry is { IsEmpty: false, IsSwapped: false, Outside: [] }
        && geometry is { Input: not Arrangement.Split, Output: not Arrangement.Split }
        && geometry.OriginOf(isInput: true) == 0 && geometry.OriginOf(isInput: false) == 0;

    public Arrays Arrays => arrays;

    /// <summary>Its code, if that is final and needs only the two addresses.</summary>
    public Executable? PlainCode => isPlain ? Library.FinalCodeOf(direction!) : null;

    /// <summary>The additions, the multiplications and the fused operations of a call, each counted once.</summary>
    public (double Additions, double Multiplications, double Fused) CountOperations()
    {
        if (direction is null)
            return default;
        double times = 1;
        Array.ForEach(loops, loop => times *= loop.Length);
        var (additions, multiplications, fused) = Library.CountOperations(direction);
        return (times * (additions - fused), times * (multiplications - fused), times * fused);
    }

    public override string ToString()
    {
        string formula = direction?.Formula.ToString() ?? "nothing";
        return string.Concat(loops.Select(loop => $"{loop.Length} times ")) + formula;
    }

    /// <summary>On new arrays whose imaginary parts, if they are split, lie as far off as the planner's did.</summary>
    public void Run(nint input, nint output)
    {
        if (isPlain)
        {
            direction!.Executable.Run((byte*)input, (byte*)output, inputBytes);
            return;
        }
        nint inputImaginary = input + arrays.InputImaginary - arrays.Input;
        Run(new Arrays(input, output, inputImaginary, output + arrays.OutputImaginary - arrays.Output));
    }

    public void Run(Arrays given)
    {
        if (direction is not null)
            Run(isSwapped ? given.Swapped : given, -inputOrigin, -outputOrigin, depth: 0);
    }

    private void Run(in Arrays given, long inputOffset, long outputOffset, int depth)
    {
        if (depth < loops.Length)
        {
            var (length, inputStride, outputStride) = loops[depth];
            for (long i = 0; i < length; i++)
                Run(given, inputOffset + i * inputStride, outputOffset + i * outputStride, depth + 1);
            return;
        }
        byte* input = (byte*)given.Input + inputOffset, output = (byte*)given.Output + outputOffset;
        if (readsSplit || writesSplit)
        {
            byte* inputImaginary = readsSplit ? (byte*)given.InputImaginary + inputOffset : null;
            byte* outputImaginary = writesSplit ? (byte*)given.OutputImaginary + outputOffset : null;
            direction!.Executable.Run(input, output, inputBytes, inputImaginary, outputImaginary);
        }
        else
        {
            direction!.Executable.Run(input, output, inputBytes);
        }
    }
}
