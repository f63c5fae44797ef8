using System.Numerics;
using System.Runtime.InteropServices;

namespace Twiddle.Mpi.Job;

/// <summary>
/// One plan, compared in both directions, in place and out of place, with an ordinary plan in double on the whole
/// array.
/// </summary>
internal sealed record Case(int[] Shape, DistributedOptions Options)
{
    private const int Guard = 4;

    private delegate void Transform<T>(ReadOnlySpan<T> input, Span<T> output);

    public bool IsReal { get; init; }

    public bool IsSingle { get; init; }

    public Decomposition? Expected { get; init; }

    private string Name => $"{string.Join('×', Shape)} {this}";

    public void Run(Communicator world)
    {
        if (IsReal && IsSingle && DistributedFft.PlanReal<float>(world, Shape, Options) is var a)
            Compare(world, a,
                (x, y) => a.Forward(x, As<float, ComplexF>(y)),
                (x, y) => a.Inverse(As<float, ComplexF>(x), y));
        else if (IsReal && DistributedFft.PlanReal<double>(world, Shape, Options) is var b)
            Compare(world, b,
                (x, y) => b.Forward(x, As<double, Complex>(y)),
                (x, y) => b.Inverse(As<double, Complex>(x), y));
        else if (IsSingle && DistributedFft.Plan<float>(world, Shape, Options) is var c)
            Compare(world, c,
                (x, y) => c.Forward(As<float, ComplexF>(x), As<float, ComplexF>(y)),
                (x, y) => c.Inverse(As<float, ComplexF>(x), As<float, ComplexF>(y)));
        else if (DistributedFft.Plan<double>(world, Shape, Options) is var d)
            Compare(world, d,
                (x, y) => d.Forward(As<double, Complex>(x), As<double, Complex>(y)),
                (x, y) => d.Inverse(As<double, Complex>(x), As<double, Complex>(y)));
    }

    private static Span<TTo> As<T, TTo>(Span<T> scalars) where T : struct where TTo : struct =>
        MemoryMarshal.Cast<T, TTo>(scalars);

    private static ReadOnlySpan<TTo> As<T, TTo>(ReadOnlySpan<T> scalars) where T : struct where TTo : struct =>
        MemoryMarshal.Cast<T, TTo>(scalars);

    /// <summary>The row-major index in the whole array of each element of a box.</summary>
    private static IEnumerable<long> Indices(Box box, IReadOnlyList<long> shape)
    {
        IEnumerable<long> Extended(IEnumerable<long> outer, int axis) =>
            from index in outer
            from i in Enumerable.Range(0, (int)box.Shape[axis])
            select index * shape[axis] + box.Start[axis] + i;
        return Enumerable.Range(0, shape.Count).Aggregate(Enumerable.Repeat(0L, 1), Extended);
    }

    private void Compare<T>(Communicator world, DistributedPlan<T> plan, Transform<T> forward, Transform<T> inverse)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Check.That(plan.Decomposition == (Expected ?? plan.Decomposition), $"{Name} is {plan}");
        CheckCover(Enumerable.Range(0, world.Size).Select(plan.InputBoxOf), plan.Shape);
        CheckCover(Enumerable.Range(0, world.Size).Select(plan.OutputBoxOf), plan.OutputShape);

        var (samples, bins) = Reference();
        long[] ownSamples = [.. Indices(plan.InputBox, plan.Shape)];
        double[] PartsOf(Complex sample) => IsReal ? [sample.Real] : [sample.Real, sample.Imaginary];
        double[] input = [.. ownSamples.SelectMany(i => PartsOf(samples[i]))];
        long n = samples.Length, columns = plan.OutputShape[^1];
        long BinAt(long i) => Shape.Length == 1 && Options.Transposed ? i / columns + i % columns * (n / columns) : i;
        var ownBins = Indices(plan.OutputBox, plan.OutputShape).Select(BinAt).ToList();
        Complex Bin(long k) => k < bins.Length ? bins[k] : Complex.Conjugate(bins[n - k]);
        double[] output = [.. ownBins.Select(Bin).SelectMany(bin => new[] { bin.Real, bin.Imaginary })];
        Apply(forward, input, output, bins.Max(Complex.Abs), $"forward {plan}");

        bool MustBeReal(long bin) => bin == 0 || (Shape.Length == 1 && 2 * bin == n);
        for (int i = 0; IsReal && i < ownBins.Count; i++)
            output[2 * i + 1] += MustBeReal(ownBins[i]) ? bins.Max(Complex.Abs) : 0;
        Apply(inverse, output, input, samples.Max(Complex.Abs), $"inverse {plan}");
    }

    private void CheckCover(IEnumerable<Box> boxes, IReadOnlyList<long> shape)
    {
        var covered = boxes.SelectMany(box => Indices(box, shape)).Order();
        var all = Enumerable.Range(0, (int)shape.Aggregate((a, b) => a * b)).Select(i => (long)i);
        Check.That(covered.SequenceEqual(all), $"{Name}: the boxes cover the array once");
    }

    private (Complex[] Samples, Complex[] Bins) Reference()
    {
        var random = new Random(1);
        Complex Draw() => new(random.NextSingle() - 0.5, IsReal ? 0 : random.NextSingle() - 0.5);
        Complex[] samples = [.. Enumerable.Range(0, Shape.Aggregate((a, b) => a * b)).Select(_ => Draw())];
        var real = IsReal ? Fft.PlanReal<double>(Shape, Options.Plan) : null;
        var bins = new Complex[real?.BinCount ?? samples.Length];
        if (real is null)
            Fft.Plan<double>(Shape, Options.Plan).Forward(samples, bins);
        else
            real.Forward(Array.ConvertAll(samples, sample => sample.Real), bins);
        return (samples, bins);
    }

    private void Apply<T>(Transform<T> transform, double[] given, double[] expected, double largest, string what)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        T[] Guarded(int length) => [.. Enumerable.Repeat(T.NaN, length + 2 * Guard)];
        T[] input = Array.ConvertAll(given, T.CreateTruncating), kept = [.. input];
        T[] apart = Guarded(expected.Length), shared = Guarded(Math.Max(given.Length, expected.Length));
        transform(input, apart.AsSpan(Guard, expected.Length));
        input.CopyTo(shared, Guard);
        transform(shared.AsSpan(Guard, given.Length), shared.AsSpan(Guard, expected.Length));

        var errors = expected.Select((value, i) => Math.Abs(double.CreateTruncating(apart[Guard + i]) - value));
        double error = errors.Aggregate(0.0, Math.Max) / largest;
        Check.That(error <= (IsSingle ? 1e-6 : 2e-15), $"{Name}: {what} is off by {error}");
        Check.That(input.SequenceEqual(kept), $"{Name}: {what} keeps its input");
        bool hasSameBits = shared.AsSpan(Guard, expected.Length).SequenceEqual(apart.AsSpan(Guard, expected.Length));
        Check.That(hasSameBits, $"{Name}: {what} gives the same bits in place");
        bool keepsGuards = new[] { apart, shared }.All(array => array[..Guard].Concat(array[^Guard..]).All(T.IsNaN));
        Check.That(keepsGuards, $"{Name}: {what} stays inside its output");
    }
}
