using System.Numerics;
using System.Runtime.InteropServices;
using Twiddle.Backends.Net;
using Twiddle.Backends.X86;
using Twiddle.Lowering;
using Twiddle.Machines;
using Twiddle.Runtime;

namespace Twiddle.Tests;

/// <summary>Compiles formulas for a machine that need not be the host, and runs them on values in double.</summary>
internal sealed class Engine(Target target)
{
    private static readonly Machine[] Machines = Machine.Host.Family == InstructionFamily.X86
        ? [
            Machine.Scalar, Machine.Scalar with { Name = "scalar-fma", HasFma = true }, Machine.Sse2,
            Machine.Avx2 with { Name = "avx2-no-fma", HasFma = false }, Machine.Avx2, Machine.Avx512,
        ]
        : [Machine.Scalar, Machine.Host];

    public static TheoryData<string> MachineNames => [.. Machines.Where(CanRun).Select(machine => machine.Name)];

    public Target Target => target;

    /// <summary>The spacing of numbers near 1, over that in double.</summary>
    public double Coarseness => target.IsSingle ? 1 << 29 : 1;

    public static Engine Of(string machine, bool isSingle) =>
        new(new(Machines.Single(known => known.Name == machine), isSingle ? sizeof(float) : sizeof(double)));

    public Executable Compile(Formula formula, DataLayout? input = null, DataLayout? output = null)
    {
        var routine =
            Planning.Compiler.Generate(formula, target, input ?? DataLayout.Complex, output ?? DataLayout.Complex);
        return MachineCode.Load(routine) is { } code
            ? new(routine, code)
            : new(routine, IlBackend.Compile(routine, SoftwareAvx512.StandIn));
    }

    /// <summary>
    /// Runs on complex vectors, with NaN in the output beforehand and guards round it. In place, the two share their
    /// start.
    /// </summary>
    public unsafe Complex[] Run(
        Executable executable, Complex[] input, int rows, bool isInPlace = false, int offset = 0)
    {
        const int Guard = 16;
        Complex[] Round(Complex[] values) =>
            target.IsSingle ? Array.ConvertAll(values, value => (Complex)(ComplexF)value) : values;
        byte[] Bytes(Complex[] values) =>
            target.IsSingle
                ? MemoryMarshal.AsBytes(Array.ConvertAll(values, value => (ComplexF)value).AsSpan()).ToArray()
                : MemoryMarshal.AsBytes(values.AsSpan()).ToArray();
        Complex[] Blank(int count) => [.. Enumerable.Repeat(new Complex(double.NaN, double.NaN), count)];

        int start = Guard + offset, size = 2 * target.ScalarBytes;
        byte[] source = Bytes([.. Blank(start), .. input, .. Blank(Guard + Math.Max(0, rows - input.Length))]);
        byte[] before = [.. source];
        byte[] result = isInPlace ? source : Bytes(Blank(start + rows + Guard));
        fixed (byte* from = source, to = result)
            executable.Run(from + start * size, to + start * size, (long)input.Length * size);
        Assert.True(isInPlace || source.AsSpan().SequenceEqual(before), "The input was changed.");
        Complex[] all = target.IsSingle
            ? [.. MemoryMarshal.Cast<byte, ComplexF>(result).ToArray().Select(value => (Complex)value)]
            : MemoryMarshal.Cast<byte, Complex>(result).ToArray();
        var guards = all[..start].Concat(all[^Guard..]);
        static bool IsBlank(Complex guard) => double.IsNaN(guard.Real) && double.IsNaN(guard.Imaginary);
        Assert.True(guards.All(IsBlank), "A guard was overwritten.");
        return Round(all[start..(start + rows)]);
    }

    /// <summary>
    /// Runs on the scalars of an input and of each operand. The output starts with some values, or as zeros.
    /// </summary>
    public double[] RunOnScalars(Executable executable, double[][] arrays, int outputScalars, double[]? before = null)
    {
        before ??= new double[outputScalars];
        return target.IsSingle ? Run<float>(executable, arrays, before) : Run<double>(executable, arrays, before);
    }

    /// <summary>The input and then each operand lie in one array, with NaN between them.</summary>
    private static unsafe double[] Run<T>(Executable executable, double[][] arrays, double[] before)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        T[] all = [.. arrays.SelectMany(array => array.Append(double.NaN)).Select(T.CreateTruncating)];
        T[] output = Array.ConvertAll(before, T.CreateTruncating);
        byte** starts = stackalloc byte*[arrays.Length];
        fixed (T* first = all, result = output)
        {
            for (int i = 0, offset = 0; i < arrays.Length; offset += arrays[i++].Length + 1)
                starts[i] = (byte*)(first + offset);
            executable.Run(starts[0], (byte*)result, arrays[0].Length * sizeof(T), null, null, starts + 1);
        }
        return Array.ConvertAll(output, double.CreateTruncating);
    }

    private static bool CanRun(Machine machine) => machine.VectorBits <= 128 || Machine.Host.VectorBits >= 256;
}
