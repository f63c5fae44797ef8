using CsCheck;
using Twiddle.Formulas;
using Twiddle.Numerics;

namespace Twiddle.Tests;

/// <summary>
/// Random well-formed formulas with every kind of node that has formula text, rectangular ones and tags included.
/// </summary>
internal static class RandomFormulas
{
    /// <summary>Square or rectangular formulas with at most this many rows and columns.</summary>
    public static Gen<Formula> UpTo(int size, int depth = 3) =>
        Gen.Select(Gen.Int[1, size], Gen.Int[1, size], Gen.Int[0, 3], Gen.Int[0, depth], Gen.Int)
            .Select((rows, columns, shape, levels, seed) => Of(new(seed), rows, shape == 0 ? columns : rows, levels));

    /// <summary>Runs a property on the same cases every time. CsCheck's own seed fixes only its first case.</summary>
    public static void Check<T>(this Gen<T> cases, int count, Action<T> property)
    {
        var seeds = new Random(count);
        for (int i = 0; i < count; i++)
        {
            string caseSeed = new PCG(1, (ulong)seeds.NextInt64()).ToString();
            cases.Sample(property, seed: caseSeed, iter: 1, threads: 1, print: value => $"{value}");
        }
    }

    public static Formula Of(Random random, int rows, int columns, int depth)
    {
        if (depth == 0)
            return rows == columns ? Square(random, rows) : Rectangle(random, rows, columns);
        Formula Part(int partRows, int partColumns) =>
            Of(random, partRows, partColumns, random.Next(3) == 0 ? 0 : depth - 1);
        int rowFactor = Divisor(random, rows);
        int columnFactor = rows == columns && random.Next(6) > 0 ? rowFactor : Divisor(random, columns);
        switch (random.Next(14))
        {
            case < 4:
                int middle = random.Next(4) == 0 ? random.Next(1, rows + columns) : rows;
                return new Product(Part(rows, middle), Part(middle, columns));
            case < 6:
                return new TensorProduct(Part(rowFactor, columnFactor), Part(rows / rowFactor, columns / columnFactor));
            case < 9:
                int copies = Divisor(random, (int)Integers.Gcd(rows, columns)), before = Divisor(random, copies);
                var copied = Part(rows / copies, columns / copies);
                return new TensorProduct(new Identity(before), copied, new Identity(copies / before));
            case < 11 when rows > 1 && columns > 1:
                int top = random.Next(1, rows);
                int left = rows == columns && random.Next(4) > 0 ? top : random.Next(1, columns);
                return new DirectSum(Part(top, left), Part(rows - top, columns - left));
            case 11:
                return Transposed.Of(Part(columns, rows));
            case 12:
                return new Conjugated(Part(rows, columns));
            default:
                return random.Next(6) switch
                {
                    > 3 => new SlicesTag(Sliceable(random, rows, columns, depth, out int slices), slices),
                    0 => new KernelTag(Part(rows, columns), 1),
                    1 => new KernelTag(Part(rows, columns), Divisor(random, (int)Integers.Gcd(rows, columns))),
                    2 => new SplitTag(Part(rows, columns)),
                    _ => new ParallelTag(Part(rows, columns), random.Next(1, 5)),
                };
        }
    }

    public static Scalar Entry(Random random) => random.Next(9) switch
    {
        0 => 0,
        1 => 1,
        2 => -1,
        3 => Scalar.ImaginaryOne,
        4 => Scalar.Ratio(random.Next(-9, 10), random.Next(1, 9)),
        5 => Scalar.Sqrt(random.Next(1, 9)) * Scalar.Ratio(1, 2),
        6 => Entry(random) + Entry(random),
        _ => Scalar.Root(random.Next(1, 13), random.Next(-12, 13)),
    };

    /// <summary>A divisor, other than 1 and the number itself where there is one, most of the time.</summary>
    public static int Divisor(Random random, int n)
    {
        if (Integers.ProperDivisors(n) is { Count: > 0 } proper && random.Next(8) > 0)
            return proper[random.Next(proper.Count)];
        return random.Next(2) == 0 ? 1 : n;
    }

    /// <summary>Mostly a formula that acts alike on each slice, between diagonals that do not.</summary>
    private static Formula Sliceable(Random random, int rows, int columns, int depth, out int slices)
    {
        slices = Divisor(random, (int)Integers.Gcd(rows, columns));
        if (random.Next(4) == 0)
            return Of(random, rows, columns, depth - 1);
        Formula Roots(int size) => new RootProgression(size, random.Next(1, 40), random.Next(5), random.Next(5));
        Formula Copies(int copyRows, int copyColumns, int count) =>
            new TensorProduct(new Identity(count), Of(random, copyRows / count, copyColumns / count, depth - 1));
        return new Product(Roots(rows), Copies(rows, rows, slices), Roots(rows), Copies(rows, columns, slices));
    }

    private static Formula Rectangle(Random random, int rows, int columns) =>
        rows * columns <= 144 && random.Next(3) > 0
            ? MatrixLiteral.Of(rows, columns, (_, _) => Entry(random))
            : new Resize(rows, columns);

    private static Formula Square(Random random, int n)
    {
        int r = Divisor(random, n), s = Divisor(random, n / r);
        bool areCoprime = Integers.Gcd(r, n / r) == 1;
        return random.Next(22) switch
        {
            0 => new Identity(n),
            1 => new Reversal(n),
            2 or 3 => new StridePermutation(n, r),
            4 or 5 => new TwiddleDiagonal(n, r),
            6 => new TwiddleBlock(random.Next(1, 4) * n, r, s, n / r / s),
            7 => new DigitReversal([r, s, n / r / s]),
            8 => new DiagonalLiteral([.. Enumerable.Range(0, n).Select(_ => Entry(random))]),
            9 => new PermutationLiteral([.. Enumerable.Range(0, n).OrderBy(_ => random.Next())]),
            10 when n <= 12 => MatrixLiteral.Of(n, n, (_, _) => Entry(random)),
            11 => new Scaling(n, Entry(random)),
            12 => new RootProgression(n, random.Next(1, 25), random.Next(-5, 6), random.Next(-5, 6)),
            13 when areCoprime => CoprimePermutation.Good(r, n / r),
            14 when areCoprime => CoprimePermutation.Remainders(r, n / r).Inverse,
            13 or 14 or 15 when Integers.IsPrime(n) => new RaderPermutation(n, Integers.PrimitiveRoot(n)),
            16 when Integers.IsPrime(n + 1) => new RaderSpectrum(n + 1, Integers.PrimitiveRoot(n + 1)),
            17 => new Chirp(n),
            18 => new ChirpSpectrum(random.Next(1, n / 2 + 2), n),
            _ => new Dft(n),
        };
    }
}
