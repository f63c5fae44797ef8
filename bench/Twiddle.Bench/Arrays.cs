using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Twiddle.Reference;

namespace Twiddle.Bench;

/// <summary>An input and an output in pinned .NET arrays, each starting some bytes past a cache line.</summary>
internal sealed unsafe class Arrays<T>(Case shape, int misalignment)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Memory<T> input = Allocate(shape.InputScalars, misalignment), output = Allocate(shape.OutputScalars, misalignment);

    public Span<T> Input => input.Span;

    public Span<T> Output => output.Span;

    /// <summary>Plans FFTW on these arrays, which overwrites them, and then fills the input.</summary>
    public FftwPlan PlanFftw(int flags = Fftw.Measure)
    {
        var plan = Fftw.For(sizeof(T) == sizeof(float))!.Plan(shape.Kind, shape.Shape, shape.Axes, Unsafe.AsPointer(ref Input[0]), Unsafe.AsPointer(ref Output[0]), flags, shape.Threads);
        Fill();
        return plan;
    }

    public void Fill()
    {
        var random = new Random(1);
        foreach (ref var value in Input)
            value = T.CreateTruncating((float)(random.NextDouble() - 0.5));
    }

    /// <summary>Calls a plan through the public methods, as a user would. In place, each call first copies the input to the output.</summary>
    public Action<int> Caller(TransformPlan<T> plan, bool isInPlace = false) => plan switch
    {
        FftPlan<double> p => Repeat<Complex, Complex, DoubleComplex>(new(p), isInPlace),
        FftPlan<float> p => Repeat<ComplexF, ComplexF, SingleComplex>(new(p), isInPlace),
        RealFftPlan<double> p => Repeat<double, Complex, DoubleReal>(new(p), isInPlace),
        RealFftPlan<float> p => Repeat<float, ComplexF, SingleReal>(new(p), isInPlace),
        _ => Repeat<T, T, Cosine>(new((DctPlan<T>)plan), isInPlace),
    };

    /// <summary>The copy that keeps the input of an in-place transform fixed. Its time is taken off that transform's.</summary>
    public void Copy(int times)
    {
        for (int i = 0; i < times; i++)
            Input.CopyTo(Output);
    }

    /// <summary>Throws unless a contender's output is FFTW's, to within rounding, or a multiple of that for a less accurate library.</summary>
    public void Check(Action<int> contender, T[] expected, string name, double slack = 1)
    {
        Output.Fill(T.NaN);
        contender(1);
        double error = 0, size = 0;
        for (int i = 0; i < expected.Length; i++)
        {
            error += Math.Pow(double.CreateTruncating(Output[i] - expected[i]), 2);
            size += Math.Pow(double.CreateTruncating(expected[i]), 2);
        }
        if (!(Math.Sqrt(error / size) < slack * (sizeof(T) == sizeof(float) ? 1e-6 : 2e-15)))
            throw new InvalidOperationException($"{name} differs from FFTW on {shape.Name} by {Math.Sqrt(error / size):G3}.");
    }

    private static Memory<T> Allocate(int scalars, int misalignment)
    {
        var array = GC.AllocateArray<T>(scalars + 128 / sizeof(T), pinned: true);
        return array.AsMemory((int)((-(long)Unsafe.AsPointer(ref array[0]) & 63) + misalignment) / sizeof(T), scalars);
    }

    // The call is a struct, so that the loop calls the plan directly.
    private Action<int> Repeat<TInput, TOutput, TCall>(TCall call, bool isInPlace)
        where TInput : unmanaged
        where TOutput : unmanaged
        where TCall : struct, ICall<TInput, TOutput> => times =>
    {
        var from = MemoryMarshal.Cast<T, TInput>(isInPlace ? Output[..Input.Length] : Input);
        var to = MemoryMarshal.Cast<T, TOutput>(Output);
        for (int i = 0; i < times; i++)
        {
            if (isInPlace)
                Copy(1);
            call.Run(from, to);
        }
    };

    private interface ICall<TInput, TOutput>
    {
        void Run(ReadOnlySpan<TInput> from, Span<TOutput> to);
    }

    private readonly struct DoubleComplex(FftPlan<double> plan) : ICall<Complex, Complex>
    {
        public void Run(ReadOnlySpan<Complex> from, Span<Complex> to) => plan.Forward(from, to);
    }

    private readonly struct SingleComplex(FftPlan<float> plan) : ICall<ComplexF, ComplexF>
    {
        public void Run(ReadOnlySpan<ComplexF> from, Span<ComplexF> to) => plan.Forward(from, to);
    }

    private readonly struct DoubleReal(RealFftPlan<double> plan) : ICall<double, Complex>
    {
        public void Run(ReadOnlySpan<double> from, Span<Complex> to) => plan.Forward(from, to);
    }

    private readonly struct SingleReal(RealFftPlan<float> plan) : ICall<float, ComplexF>
    {
        public void Run(ReadOnlySpan<float> from, Span<ComplexF> to) => plan.Forward(from, to);
    }

    private readonly struct Cosine(DctPlan<T> plan) : ICall<T, T>
    {
        public void Run(ReadOnlySpan<T> from, Span<T> to) => plan.Forward(from, to);
    }
}
