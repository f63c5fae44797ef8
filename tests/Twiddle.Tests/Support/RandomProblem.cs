using System.Numerics;
using System.Runtime.InteropServices;

namespace Twiddle.Tests;

/// <summary>
/// A plan or a one-call method of any kind, with a random shape, axes, strides, threads and normalization, and the
/// result that its definition gives.
/// </summary>
internal sealed class RandomProblem
{
    private static readonly string[] Kinds = ["complex", "complex", "planar", "real", "real", "dct", "dst", "hartley"];

    private readonly Random random;
    private readonly string kind;
    private readonly int type;
    private readonly int[] shape, axes, binShape;
    private readonly PlanOptions options;
    private readonly bool isOneCall;

    /// <param name="seed">Chooses everything.</param>
    /// <param name="largest">About the most elements.</param>
    public RandomProblem(int seed, int largest)
    {
        random = new(seed);
        (kind, type) = (Kinds[random.Next(Kinds.Length)], random.Next(1, 9));
        isOneCall = random.Next(4) == 0;
        bool hasPaddedRows = kind == "real" && !isOneCall && random.Next(3) == 0;

        // Only a long axis gives a one-call method parts to share.
        int rank = isOneCall && random.Next(2) == 0 ? 1 : random.Next(1, 5);
        shape = [.. Enumerable.Range(0, rank).Select(_ => Length(Math.Pow(largest, 1.0 / rank)))];
        var all = Enumerable.Range(0, rank);
        axes = isOneCall ? [.. all]
            : hasPaddedRows ? [.. all.Skip(random.Next(rank))]
            : [.. all.OrderBy(_ => random.Next()).Take(random.Next(1, rank + 1))];
        foreach (int axis in axes.Where(axis => kind == "dct" && type == 1 && shape[axis] == 1))
            shape[axis] = 2;
        binShape = [.. shape.Select((length, axis) => kind == "real" && axis == axes[^1] ? length / 2 + 1 : length)];
        options = new() { Axes = axes, Threads = random.Next(1, 4), Normalization = (Normalization)random.Next(3) };
        if (hasPaddedRows)
            options = options with { InputStrides = PaddedRows() };
        else if (!isOneCall)
            options = options with { InputStrides = MaybeStrides(shape), OutputStrides = MaybeStrides(binShape) };
    }

    /// <summary>Supplies the memory for a span of some bytes.</summary>
    public delegate Span<byte> Allocator(int bytes);

    private delegate void Call<T>(ReadOnlySpan<T> input, Span<T> output);

    public override string ToString() =>
        $"{kind} {type} [{string.Join(", ", shape)}] {(isOneCall ? "in one call" : "planned")} {options}";

    /// <summary>
    /// Checks both directions against the definition, in place and out of place, and that nothing between the strides
    /// is touched.
    /// </summary>
    public void Check(Allocator allocate)
    {
        if (random.Next(2) == 0)
            Check<double>(allocate, 1.5e-15);
        else
            Check<float>(allocate, 8e-7);
    }

    private void Check<T>(Allocator allocate, double tolerance)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        bool isPlanar = kind == "planar", isComplex = isPlanar || kind == "complex";
        int count = CountOf(shape), seed = random.Next();
        var signal = isComplex ? Vectors.Random(count, seed) : Vectors.Reals(count, seed).Widen();
        int binParts = isComplex || kind == "real" ? 2 : 1;
        Side samples = new(signal, Places(shape, options.InputStrides), isComplex ? 2 : 1, isPlanar);
        Side bins = new(Definition(signal), Places(binShape, options.OutputStrides), binParts, isPlanar);
        foreach (var (from, to, isInverse) in new[] { (samples, bins, false), (bins, samples, true) })
        {
            var oneCall = new AnyOneCall<T>(kind, type, shape, options.Normalization, isInverse);
            var run = isOneCall ? oneCall.Run : Planned<T>(isInverse);
            Span<T> source = Blank(from.Scalars), result = Blank(to.Scalars);
            from.Write(source);
            var before = source.ToArray();
            run(source, result);
            Assert.True(source.SequenceEqual(before), $"The input was changed: {this}");
            var actual = to.Read(result);
            double floor = from.Values.Length < 8 ? 0.2 : 0;
            Vectors.AssertClose(to.Values, actual, tolerance, $"{this}, inverse {isInverse}", floor);
            Assert.Equal(to.Values.Length * to.Parts, to.Scalars - result.Count(T.NaN));
            if (isOneCall)
                Assert.True(oneCall.KeepsItsBitsUntilCompiled(source, result), $"Compiled, the bits differ: {this}");
            if (isPlanar && from.Scalars != to.Scalars)
                continue;
            var both = Blank(Math.Max(from.Scalars, to.Scalars));
            source.CopyTo(both);
            run(both[..from.Scalars], both[..to.Scalars]);
            Assert.True(actual.SequenceEqual(to.Read(both[..to.Scalars])), $"In place, the bits differ: {this}");
        }

        Span<T> Blank(int scalars)
        {
            var span = MemoryMarshal.Cast<byte, T>(allocate(scalars * Marshal.SizeOf<T>()));
            span.Fill(T.NaN);
            return span;
        }
    }

    private Call<T> Planned<T>(bool isInverse)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        TransformPlan<T> plan = kind switch
        {
            "complex" or "planar" => Fft.Plan<T>(shape, options),
            "real" => Fft.PlanReal<T>(shape, options),
            "dct" => Dct.Plan<T>(shape, (DctType)type, options),
            "dst" => Dst.Plan<T>(shape, (DstType)type, options),
            _ => Hartley.Plan<T>(shape, options),
        };
        if (kind != "planar")
            return isInverse ? plan.Inverse : plan.Forward;
        return (input, output) =>
        {
            var (x, y) = (input.Length / 2, output.Length / 2);
            if (isInverse)
                ((FftPlan<T>)plan).Inverse(input[..x], input[x..], output[..y], output[y..]);
            else
                ((FftPlan<T>)plan).Forward(input[..x], input[x..], output[..y], output[y..]);
        };
    }

    private static int CountOf(int[] lengths) => lengths.Aggregate(1, (count, length) => count * length);

    private static int[] Places(int[] lengths, IReadOnlyList<int>? strides) => strides is null
        ? [.. Enumerable.Range(0, CountOf(lengths))]
        : lengths.Index().Aggregate((int[])[0], (places, axis) =>
        [
            .. from place in places
               from index in Enumerable.Range(0, axis.Item)
               select place + Offset(index, axis.Item, strides[axis.Index]),
        ]);

    private static int Offset(int index, int length, int stride) =>
        (stride < 0 ? index + 1 - length : index) * stride;

    private int Length(double limit)
    {
        int length = (int)Math.Pow(2 * limit, Math.Sqrt(random.NextDouble()));
        return random.Next(3) switch { 0 => 1 << int.Log2(length), 1 => Fft.NextFastLength(length), _ => length };
    }

    private int[]? MaybeStrides(int[] lengths)
    {
        if (random.Next(3) != 0)
            return null;
        int[] strides = new int[lengths.Length];
        int step = random.Next(1, 4);
        foreach (int axis in Enumerable.Range(0, lengths.Length).OrderBy(_ => random.Next()))
            (strides[axis], step) = (step, step * lengths[axis] + random.Next(3));
        return Array.ConvertAll(strides, stride => random.Next(4) == 0 ? -stride : stride);
    }

    /// <summary>Each row of samples has room for its bins, so that a transform in place keeps to its rows.</summary>
    private int[] PaddedRows() =>
        [.. Enumerable.Range(1, shape.Length - 1).Select(axis => 2 * CountOf(binShape[axis..])), 1];

    private Complex[] Definition(Complex[] data)
    {
        int[] lengths = [.. shape];
        foreach (int axis in Enumerable.Reverse(axes))
        {
            int n = lengths[axis], rows = binShape[axis], inner = CountOf(lengths[(axis + 1)..]);
            var next = new Complex[data.Length / n * rows];
            for (int line = 0; line < data.Length / n; line++)
            {
                var values = Enumerable.Range(0, n).Select(j => data[(line / inner * n + j) * inner + line % inner]);
                var bins = Definitions.Along(kind, type, [.. values], options.Normalization);
                for (int k = 0; k < rows; k++)
                    next[(line / inner * rows + k) * inner + line % inner] = bins[k];
            }
            (data, lengths[axis]) = (next, rows);
        }
        return data;
    }

    /// <summary>An array's values, where each lies, how many scalars each has, and whether those lie apart.</summary>
    private sealed record Side(Complex[] Values, int[] Places, int Parts, bool IsPlanar)
    {
        public int Scalars { get; } = (Places.Max() + 1) * Parts;

        public void Write<T>(Span<T> memory)
            where T : INumber<T>
        {
            for (int i = 0; i < Values.Length; i++)
            {
                memory[At(i, 0)] = T.CreateTruncating(Values[i].Real);
                if (Parts == 2)
                    memory[At(i, 1)] = T.CreateTruncating(Values[i].Imaginary);
            }
        }

        public Complex[] Read<T>(Span<T> memory)
            where T : INumber<T>
        {
            var values = new Complex[Values.Length];
            for (int i = 0; i < values.Length; i++)
            {
                double imaginary = Parts == 1 ? 0 : double.CreateTruncating(memory[At(i, 1)]);
                values[i] = new(double.CreateTruncating(memory[At(i, 0)]), imaginary);
            }
            return values;
        }

        private int At(int i, int part) => IsPlanar ? Places[i] + part * Scalars / 2 : Places[i] * Parts + part;
    }
}
