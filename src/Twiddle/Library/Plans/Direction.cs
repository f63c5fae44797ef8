using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using Twiddle.Building;
using Twiddle.Lowering;
using Twiddle.Planning;
using Twiddle.Runtime;

namespace Twiddle.Plans;

/// <summary>
/// One direction of a plan: a formula between two arrays, found and given code when it is first needed.
/// This is the checked entry to generated code, which touches nothing outside the extents that are checked here.
/// </summary>
internal sealed unsafe class Direction(Func<Formula> findFormula, CallerArray source, CallerArray result, Target target)
    : IKept
{
    private readonly int inputLength = source.Extent, outputLength = result.Extent;
    private readonly long inputBytes = BytesOf(source, target), outputBytes = BytesOf(result, target);
    private Formula? planned;
    private KeptCode? code;
    private Executable? settled;

    public Direction(Request request)
        : this(request.Plan, request.Source, request.Result, request.Problem.Target)
    {
        var options = request.Problem.Options;
        options.CancellationToken.ThrowIfCancellationRequested();
        Built = BuiltPlans.Find(request);
        IsOneOff = request.Problem.IsOneOff;

        // A search waits until its result is needed only if the caller could not tell.
        bool canWait = options is { Effort: Effort.Estimate, Wisdom: null, PrescribesAlgorithm: false }
            && !options.CancellationToken.CanBeCanceled;
        if (!canWait && Built is null)
            _ = Planned;
    }

    public Formula Formula => Built?.Formula ?? Planned;

    public CallerArray Source => source;

    public CallerArray Result => result;

    public KeptCode Code => code ?? MakeCode();

    /// <summary>What a call is to run.</summary>
    public Executable Executable => settled ?? Use();

    public long Bytes => Code.Bytes;

    /// <summary>Code that the program was built with, which then takes the place of planning and compiling.</summary>
    public BuiltTransform? Built { get; }

    private bool IsOneOff { get; init; }

    private Formula Planned => planned ??= findFormula();

    /// <summary>The same formula on separate real and imaginary arrays.</summary>
    public Direction Split(bool input = true, bool output = true) =>
        new(() => Formula, input ? source.Split : source, output ? result.Split : result, target)
        {
            IsOneOff = IsOneOff,
        };

    /// <summary>Runs on spans whose elements are those of the arrays.</summary>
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
            if (PartlyOverlap(from, to))
                ThrowOverlap(inputName, outputName);
            Executable.Run((byte*)from, (byte*)to, inputBytes);
        }
    }

    /// <summary>The caller has checked the lengths, and has checked and pinned the operands.</summary>
    public void RunWithOperands<T>(ReadOnlySpan<T> input, Span<T> output, byte** operands)
        where T : unmanaged
    {
        fixed (void* from = input, to = output)
        {
            if (PartlyOverlap(from, to))
                ThrowOverlap(nameof(input), nameof(output));
            Executable.Run((byte*)from, (byte*)to, inputBytes, null, null, operands);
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

    /// <summary>Runs on spans in which a complex number is two scalars.</summary>
    public void RunOnScalars<T>(ReadOnlySpan<T> input, Span<T> output)
        where T : unmanaged =>
        Run(
            input[..ElementsIn(input.Length, source, nameof(input))],
            output[..ElementsIn(output.Length, result, nameof(output))]);

    private static int ElementsIn(int scalars, CallerArray array, string name)
    {
        long needed = (long)array.Extent * array.Layout.ScalarsPerElement;
        if (needed > array.Extent && (scalars < needed || (scalars > needed && array.Layout.Dimensions is null)))
        {
            throw new ArgumentException(
                $"{name} has {scalars} scalars, but the plan needs {needed}: two for each complex number.", name);
        }
        return scalars / array.Layout.ScalarsPerElement;
    }

    private static long BytesOf(CallerArray array, Target target) =>
        (long)array.Extent * array.Layout.ScalarsPerElement * target.ScalarBytes;

    public static bool Overlap(void* first, long firstBytes, void* second, long secondBytes) =>
        first < (byte*)second + secondBytes && second < (byte*)first + firstBytes;

    public static void CheckLength(int length, CallerArray array, string name, string subject = "plan")
    {
        bool isDense = array.Layout.Dimensions is null;
        if (isDense ? length != array.Extent : length < array.Extent)
            throw new ArgumentException(
                $"{name} has {length} elements, but the {subject} needs {(isDense ? "" : "at least ")}{array.Extent}.",
                name);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool PartlyOverlap(void* from, void* to) => from != to && Overlap(from, inputBytes, to, outputBytes);

    [DoesNotReturn]
    private static void ThrowOverlap(string inputName, string outputName) =>
        throw new ArgumentException(
            $"{inputName} and {outputName} partly overlap. They must start at the same place or lie apart.",
            outputName);

    private Executable Use() => Code.IsSettled ? settled = Code.Use() : Code.Use();

    private KeptCode MakeCode() => Uninterrupted.Run(() =>
    {
        lock (this)
        {
            return code ??= Built is null
                ? new(Planned, source.Layout, result.Layout, target, IsOneOff)
                : new(Rehearsal.Ready(Built.Load(target)));
        }
    });
}
