using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using Twiddle.Building;
using Twiddle.Lowering;
using Twiddle.Planning;
using Twiddle.Runtime;

namespace Twiddle.Plans;

/// <summary>An array that a plan reads or writes: its layout, and the elements that a span of it must have.</summary>
internal sealed record Operand(DataLayout Layout, int Extent)
{
    public static Operand Input(Problem problem, Arrangement arrangement) =>
        Of(Problem.Locate(problem.Shape, problem.Options.InputStrides, arrangement, nameof(PlanOptions.InputStrides)));

    public static Operand Output(Problem problem, int[] shape, Arrangement arrangement) =>
        Of(Problem.Locate(shape, problem.Options.OutputStrides, arrangement, nameof(PlanOptions.OutputStrides)));

    /// <summary>The same array with its real and imaginary parts in spans of their own.</summary>
    public Operand Split => this with { Layout = Layout with { Arrangement = Arrangement.Split } };

    private static Operand Of((DataLayout Layout, int Extent) located) => new(located.Layout, located.Extent);
}

/// <summary>
/// One direction of a plan: a formula between two arrays, found and compiled when it is first needed.
/// This is the checked entry to generated code, which touches nothing outside the extents that are checked here.
/// </summary>
internal sealed unsafe class Direction(Func<Formula> findFormula, Operand source, Operand result, Target target)
{
    private readonly int inputLength = source.Extent, outputLength = result.Extent;
    private readonly long inputBytes = BytesOf(source, target), outputBytes = BytesOf(result, target);
    private Formula? planned;
    private Executable? executable;
    private Promotion? promotion;

    public Direction(Formula formula, Operand source, Operand result, Target target)
        : this(() => formula, source, result, target)
    {
    }

    /// <summary>Code that the program was built with, which then takes the place of planning and compiling.</summary>
    public BuiltTransform? Built { get; init; }

    public Formula Formula => Built?.Formula ?? Planned;

    public Operand Source => source;

    public Operand Result => result;

    public Executable Executable => executable ?? promotion?.Use() ?? Compile();

    /// <summary>Whether it still runs on what <see cref="StartPrebuilt"/> made.</summary>
    public bool AwaitsPromotion => promotion is not null;

    private Formula Planned => planned ??= findFormula();

    /// <summary>Runs on the shipped kernels until it has been used enough to repay compiling.</summary>
    public void StartPrebuilt() => promotion = new(this, target);

    /// <summary>
    /// Compiles on this thread what would otherwise be compiled in the background, if anything would.
    /// </summary>
    public void PromoteNow()
    {
        if (promotion is { IsPossible: true } waiting)
            waiting.Execute();
    }

    public void Promote(Executable specialised)
    {
        lock (this)
        {
            executable = specialised;
            promotion = null;
        }
    }

    /// <summary>The same formula on separate real and imaginary arrays.</summary>
    public Direction Split() => new(() => Planned, source.Split, result.Split, target);

    /// <summary>Runs on spans whose elements are those of the operands.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Run<TInput, TOutput>(
        ReadOnlySpan<TInput> input, Span<TOutput> output, string inputName = "input", string outputName = "output")
        where TInput : unmanaged
        where TOutput : unmanaged
    {
        if (input.Length != inputLength || output.Length != outputLength)
        {
            CheckLength(input.Length, source, inputName);
            CheckLength(output.Length, result, outputName);
        }
        fixed (void* from = input, to = output)
        {
            if (from != to && Overlap(from, inputBytes, to, outputBytes))
                ThrowOverlap(inputName, outputName);
            Executable.Run((byte*)from, (byte*)to, inputBytes);
        }
    }

    public void Run<T>(
        ReadOnlySpan<T> inputReal, ReadOnlySpan<T> inputImaginary, Span<T> outputReal, Span<T> outputImaginary)
        where T : unmanaged
    {
        CheckLength(inputReal.Length, source, nameof(inputReal));
        CheckLength(inputImaginary.Length, source, nameof(inputImaginary));
        CheckLength(outputReal.Length, result, nameof(outputReal));
        CheckLength(outputImaginary.Length, result, nameof(outputImaginary));
        fixed (void* x = inputReal, y = inputImaginary, u = outputReal, v = outputImaginary)
        {
            bool isInPlace = x == u && y == v;
            bool crosses = Overlap(x, inputBytes, v, outputBytes) || Overlap(y, inputBytes, u, outputBytes);
            bool overwrites = Overlap(x, inputBytes, u, outputBytes) || Overlap(y, inputBytes, v, outputBytes);
            if (Overlap(u, outputBytes, v, outputBytes) || crosses || (overwrites && !isInPlace))
                throw new ArgumentException(
                    "The four spans overlap. "
                    + "Either each output is its input, or the outputs lie apart from all the rest.",
                    nameof(outputReal));
            Executable.Run((byte*)x, (byte*)u, inputBytes, (byte*)y, (byte*)v);
        }
    }

    private static long BytesOf(Operand operand, Target target) =>
        (long)operand.Extent * operand.Layout.ScalarsPerElement * target.ScalarBytes;

    private static bool Overlap(void* first, long firstBytes, void* second, long secondBytes) =>
        first < (byte*)second + secondBytes && second < (byte*)first + firstBytes;

    private static void CheckLength(int length, Operand operand, string name)
    {
        bool isDense = operand.Layout.Dimensions is null;
        if (isDense ? length != operand.Extent : length < operand.Extent)
            throw new ArgumentException(
                $"{name} has {length} elements, but the plan needs {(isDense ? "" : "at least ")}{operand.Extent}.",
                name);
    }

    [DoesNotReturn]
    private static void ThrowOverlap(string inputName, string outputName) =>
        throw new ArgumentException(
            $"{inputName} and {outputName} partly overlap. They must start at the same place or lie apart.",
            outputName);

    private Executable Compile() => Uninterrupted.Run(() =>
    {
        lock (this)
        {
            return executable ??= Rehearsal.Ready(
                Built?.Load(target) ?? Compiler.Compile(Planned, target, source.Layout, result.Layout));
        }
    });
}
