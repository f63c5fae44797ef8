using System.Numerics;
using System.Runtime.InteropServices;

namespace Twiddle.Tests;

/// <summary>A plan of any kind, with a random shape, axes, strides, threads and normalization, and the result that its definition gives.</summary>
internal sealed class RandomProblem
{
    private readonly Random random;
    private readonly string kind;
    private readonly int type;
    private readonly int[] shape, axes, binShape;
    private readonly PlanOptions options;

    /// <param name="seed">Chooses everything.</param>
    /// <param name="largest">About the most elements.</param>
    public RandomProblem(int seed, int largest)
    {
        random = new(seed);
        (kind, type) = (((string[])["complex", "complex", "planar", "real", "real", "dct", "dst", "hartley"])[random.Next(8)], random.Next(1, 9));
        int rank = random.Next(1, 5);
        shape = [.. Enumerable.Range(0, rank).Select(_ => Length(Math.Pow(largest, 1.0 / rank)))];
        axes = [.. Enumerable.Range(0, rank).OrderBy(_ => random.Next()).Take(random.Next(1, rank + 1))];
        foreach (int axis in axes.Where(axis => kind == "dct" && type == 1 && shape[axis] == 1))
            shape[axis] = 2;
        binShape = [.. shape.Select((length, axis) => kind == "real" && axis == axes[^1] ? length / 2 + 1 : length)];
        options = new()
        {
            Axes = axes,
            Threads = random.Next(1, 4),
            Normalization = (Normalization)random.Next(3),
            InputStrides = random.Next(3) == 0 ? Strides(shape) : null,
            OutputStrides = random.Next(3) == 0 ? Strides(binShape) : null,
        };
    }

    /// <summary>Supplies the memory for a span of some bytes.</summary>
    public delegate Span<byte> Allocator(int bytes);

    public override string ToString() => $"{kind} {type} [{string.Join(", ", shape)}] {options}";

    /// <summary>Checks both directions against the definition, in place and out of place, and that nothing between the strides is touched.</summary>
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
        TransformPlan<T> plan = kind switch
        {
            "complex" or "planar" => Fft.Plan<T>(shape, options),
            "real" => Fft.PlanReal<T>(shape, options),
            "dct" => Dct.Plan<T>(shape, (DctType)type, options),
            "dst" => Dst.Plan<T>(shape, (DstType)type, options),
            _ => Hartley.Plan<T>(shape, options),
        };
        bool isComplex = kind is "complex" or "planar";
        Complex[] signal = isComplex ? Vectors.Random(plan.Length, random.Next()) : Vectors.Reals(plan.Length, random.Next()).Widen(), spectrum = Definition(signal);
        Side samples = new(signal, Places(shape, options.InputStrides), isComplex ? 2 : 1), bins = new(spectrum, Places(binShape, options.OutputStrides), isComplex || kind == "real" ? 2 : 1);
        foreach (var (from, to, isInverse) in new[] { (samples, bins, false), (bins, samples, true) })
        {
            int inputLength = from.Scalars, outputLength = to.Scalars;
            Span<T> Blank(int scalars)
            {
                var span = MemoryMarshal.Cast<byte, T>(allocate(scalars * Marshal.SizeOf<T>()));
                span.Fill(T.NaN);
                return span;
            }

            void Run(Span<T> input, Span<T> output)
            {
                var (x, y) = (input.Length / 2, output.Length / 2);
                if (kind != "planar")
                    (isInverse ? plan.Inverse : (Call<T>)plan.Forward)(input, output);
                else if (isInverse)
                    ((FftPlan<T>)plan).Inverse(input[..x], input[x..], output[..y], output[y..]);
                else
                    ((FftPlan<T>)plan).Forward(input[..x], input[x..], output[..y], output[y..]);
            }

            Span<T> source = Blank(inputLength), result = Blank(outputLength);
            from.Write(source, kind == "planar");
            var before = source.ToArray();
            Run(source, result);
            Assert.True(source.SequenceEqual(before), $"The input was changed: {this}");
            Vectors.AssertClose(to.Values, to.Read(result, kind == "planar"), tolerance, $"{this}, inverse {isInverse}", floor: from.Values.Length < 8 ? 0.2 : 0);
            Assert.Equal(to.Values.Length * to.Parts, outputLength - result.Count(T.NaN));
            if (kind != "planar" || inputLength == outputLength)
            {
                var both = Blank(Math.Max(inputLength, outputLength));
                source.CopyTo(both);
                Run(both[..inputLength], both[..outputLength]);
                Assert.True(to.Read(result, kind == "planar").SequenceEqual(to.Read(both[..outputLength], kind == "planar")), $"In place, the bits differ: {this}");
            }
        }
    }

    private delegate void Call<T>(ReadOnlySpan<T> input, Span<T> output);

    private static int[] Places(int[] lengths, IReadOnlyList<int>? strides) => lengths.Index().Aggregate((int[])[0], (places, axis) =>
        [.. places.SelectMany(place => Enumerable.Range(0, axis.Item).Select(i => strides is null ? place * axis.Item + i : place + Offset(i, axis.Item, strides[axis.Index])))]);

    private static int Offset(int index, int length, int stride) => (stride < 0 ? index + 1 - length : index) * stride;

    private int Length(double limit)
    {
        int length = (int)Math.Pow(2 * limit, Math.Sqrt(random.NextDouble()));
        return random.Next(3) switch { 0 => 1 << int.Log2(length), 1 => Fft.NextFastLength(length), _ => length };
    }

    private int[] Strides(int[] lengths)
    {
        int[] strides = new int[lengths.Length];
        int step = random.Next(1, 4);
        foreach (int axis in Enumerable.Range(0, lengths.Length).OrderBy(_ => random.Next()))
            (strides[axis], step) = (step, step * lengths[axis] + random.Next(3));
        return Array.ConvertAll(strides, stride => random.Next(4) == 0 ? -stride : stride);
    }

    private Complex[] Definition(Complex[] data)
    {
        int[] lengths = [.. shape];
        foreach (int axis in Enumerable.Reverse(axes))
        {
            int n = lengths[axis], rows = binShape[axis], inner = lengths[(axis + 1)..].Aggregate(1, (a, b) => a * b);
            var next = new Complex[data.Length / n * rows];
            for (int line = 0; line < data.Length / n; line++)
            {
                var bins = Definitions.Along(kind, type, [.. Enumerable.Range(0, n).Select(j => data[(line / inner * n + j) * inner + line % inner])], options.Normalization);
                for (int k = 0; k < rows; k++)
                    next[(line / inner * rows + k) * inner + line % inner] = bins[k];
            }
            (data, lengths[axis]) = (next, rows);
        }
        return data;
    }

    /// <summary>An array's values, where each lies, and how many scalars each has.</summary>
    private sealed record Side(Complex[] Values, int[] Places, int Parts)
    {
        public int Scalars { get; } = (Places.Max() + 1) * Parts;

        public void Write<T>(Span<T> memory, bool isPlanar)
            where T : INumber<T>
        {
            for (int i = 0; i < Values.Length * Parts; i++)
                memory[At(i / Parts, i % Parts, isPlanar)] = T.CreateTruncating(i % Parts == 0 ? Values[i / Parts].Real : Values[i / Parts].Imaginary);
        }

        public Complex[] Read<T>(Span<T> memory, bool isPlanar)
            where T : INumber<T>
        {
            var values = new Complex[Values.Length];
            for (int i = 0; i < values.Length; i++)
                values[i] = new(double.CreateTruncating(memory[At(i, 0, isPlanar)]), Parts == 1 ? 0 : double.CreateTruncating(memory[At(i, 1, isPlanar)]));
            return values;
        }

        private int At(int i, int part, bool isPlanar) => isPlanar ? Places[i] + part * Scalars / 2 : Places[i] * Parts + part;
    }
}
