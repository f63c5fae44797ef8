using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Twiddle.Reference;

namespace Twiddle.Bench;

/// <summary>How a plan is called.</summary>
internal enum Way
{
    Forward,
    Inverse,
    InPlace,
}

/// <summary>An input and an output in pinned .NET arrays, each starting some bytes past a cache line.</summary>
internal sealed unsafe class Arrays<T>(Case shape, int misalignment, Way way = Way.Forward)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>
    /// An ordinary .NET array starts anywhere. This is the least alignment at which FFTW still uses its vectors.
    /// </summary>
    public const int OrdinaryOffset = 16;

    private readonly Memory<T> input =
        Allocate(way == Way.Inverse ? shape.OutputScalars : shape.InputScalars, misalignment);
    private readonly Memory<T> output =
        Allocate(way == Way.Inverse ? shape.InputScalars : shape.OutputScalars, misalignment);

    /// <summary>What FFTW's inverse real transform gets in place of the input, since it destroys it.</summary>
    private readonly Memory<T> expendable =
        Allocate(way == Way.Inverse && shape.IsReal ? shape.OutputScalars : 0, misalignment);

    public Span<T> Input => input.Span;

    public Span<T> Output => output.Span;

    /// <summary>Whether each of Twiddle's calls starts with <see cref="Copy"/>.</summary>
    public bool TwiddleCopies => way == Way.InPlace;

    /// <summary>Whether each of FFTW's does.</summary>
    public bool FftwCopies => TwiddleCopies || !expendable.IsEmpty;

    /// <summary>Where FFTW reads.</summary>
    private Span<T> Source => way == Way.InPlace ? Output[..Input.Length] : FftwCopies ? expendable.Span : Input;

    /// <summary>Plans FFTW on these arrays, which overwrites them, and then fills the input.</summary>
    public FftwPlan PlanFftw(int flags = Fftw.Measure)
    {
        var plan = PlanFftw(Source, Output, flags, way == Way.Inverse);
        Fill();
        return plan;
    }

    /// <summary>
    /// An inverse gets the spectrum of a random signal, so that it has a real signal's symmetry if it must.
    /// </summary>
    public void Fill()
    {
        var random = new Random(1);
        foreach (ref var value in way == Way.Inverse ? Output : Input)
            value = T.CreateTruncating((float)(random.NextDouble() - 0.5));
        if (way != Way.Inverse)
            return;
        using var forward = PlanFftw(Output, Input, Fftw.Estimate, isInverse: false);
        forward.Run();
    }

    /// <summary>Calls a plan through the public methods, as a user would.</summary>
    public Action<int> Caller(TransformPlan<T> plan) => (plan, way == Way.Inverse) switch
    {
        (FftPlan<double> p, false) => Repeat<Complex, Complex, DoubleComplex>(new(p)),
        (FftPlan<double> p, true) => Repeat<Complex, Complex, DoubleComplexInverse>(new(p)),
        (FftPlan<float> p, false) => Repeat<ComplexF, ComplexF, SingleComplex>(new(p)),
        (FftPlan<float> p, true) => Repeat<ComplexF, ComplexF, SingleComplexInverse>(new(p)),
        (RealFftPlan<double> p, false) => Repeat<double, Complex, DoubleReal>(new(p)),
        (RealFftPlan<double> p, true) => Repeat<Complex, double, DoubleReal>(new(p)),
        (RealFftPlan<float> p, false) => Repeat<float, ComplexF, SingleReal>(new(p)),
        (RealFftPlan<float> p, true) => Repeat<ComplexF, float, SingleReal>(new(p)),
        (DctPlan<T> p, false) => Repeat<T, T, Cosine>(new(p)),
        _ => throw new NotSupportedException("The benchmark has no call for this plan."),
    };

    public Action<int> Caller(FftwPlan plan) =>
        !FftwCopies ? plan.Run : [MethodImpl(MethodImplOptions.AggressiveOptimization)] (int times) =>
    {
        for (int i = 0; i < times; i++)
        {
            Copy(1);
            plan.Run();
        }
    };

    /// <summary>
    /// The copy that keeps the input fixed for a call that overwrites it. Its time is taken off that call's.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Copy(int times)
    {
        for (int i = 0; i < times; i++)
            Input.CopyTo(Source);
    }

    /// <summary>What FFTW gives, scaled as Twiddle scales an inverse.</summary>
    public T[] Expected(FftwPlan plan)
    {
        Caller(plan)(1);
        T divisor = T.CreateTruncating(way == Way.Inverse ? shape.Points : 1);
        return Array.ConvertAll(Output.ToArray(), value => value / divisor);
    }

    /// <summary>
    /// Throws unless a contender's output is FFTW's, to within rounding, or a multiple of that for a less accurate
    /// library.
    /// </summary>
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
        double relative = Math.Sqrt(error / size);
        if (!(relative < slack * (sizeof(T) == sizeof(float) ? 1e-6 : 2e-15)))
            throw new InvalidOperationException($"{name} differs from FFTW on {shape.Name} by {relative:G3}.");
    }

    private static Memory<T> Allocate(int scalars, int misalignment)
    {
        var array = GC.AllocateArray<T>(scalars + 128 / sizeof(T), pinned: true);
        return array.AsMemory((int)((-(long)Unsafe.AsPointer(ref array[0]) & 63) + misalignment) / sizeof(T), scalars);
    }

    private FftwPlan PlanFftw(Span<T> from, Span<T> to, int flags, bool isInverse)
    {
        var fftw = Fftw.For(sizeof(T) == sizeof(float))!;
        void* source = Unsafe.AsPointer(ref from[0]), target = Unsafe.AsPointer(ref to[0]);
        return fftw.Plan(shape.Kind, shape.Shape, shape.Axes, source, target, flags, shape.Threads, isInverse);
    }

    // The call is a struct, so that the loop calls the plan directly. A race is too short to wait for the JIT to
    // optimise it.
    private Action<int> Repeat<TInput, TOutput, TCall>(TCall call)
        where TInput : unmanaged
        where TOutput : unmanaged
        where TCall : struct, ICall<TInput, TOutput> =>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)] (int times) =>
    {
        bool isInPlace = TwiddleCopies;
        var from = MemoryMarshal.Cast<T, TInput>(isInPlace ? Source : Input);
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

    private readonly struct DoubleComplexInverse(FftPlan<double> plan) : ICall<Complex, Complex>
    {
        public void Run(ReadOnlySpan<Complex> from, Span<Complex> to) => plan.Inverse(from, to);
    }

    private readonly struct SingleComplexInverse(FftPlan<float> plan) : ICall<ComplexF, ComplexF>
    {
        public void Run(ReadOnlySpan<ComplexF> from, Span<ComplexF> to) => plan.Inverse(from, to);
    }

    private readonly struct DoubleReal(RealFftPlan<double> plan) : ICall<double, Complex>, ICall<Complex, double>
    {
        public void Run(ReadOnlySpan<double> from, Span<Complex> to) => plan.Forward(from, to);

        public void Run(ReadOnlySpan<Complex> from, Span<double> to) => plan.Inverse(from, to);
    }

    private readonly struct SingleReal(RealFftPlan<float> plan) : ICall<float, ComplexF>, ICall<ComplexF, float>
    {
        public void Run(ReadOnlySpan<float> from, Span<ComplexF> to) => plan.Forward(from, to);

        public void Run(ReadOnlySpan<ComplexF> from, Span<float> to) => plan.Inverse(from, to);
    }

    private readonly struct Cosine(DctPlan<T> plan) : ICall<T, T>
    {
        public void Run(ReadOnlySpan<T> from, Span<T> to) => plan.Forward(from, to);
    }
}
