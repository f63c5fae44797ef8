namespace Twiddle.Formulas;

/// <summary>perm(0,2,1,3): y[k] = x[the k-th number].</summary>
internal sealed class PermutationLiteral : Permutation
{
    private readonly int[] sources;

    public PermutationLiteral(params int[] sources)
        : base(sources.Length)
    {
        bool[] isTaken = new bool[Rows];
        foreach (int source in sources)
        {
            if (source < 0 || source >= Rows || isTaken[source])
            {
                throw new ArgumentException(
                    $"perm needs each of 0 to {Rows - 1} once, but {source} is out of range or repeated.");
            }
            isTaken[source] = true;
        }
        this.sources = sources;
    }

    internal override string Symbol => "perm";

    internal override long[] Arguments => Array.ConvertAll(sources, source => (long)source);

    public override int SourceOf(int row) => sources[row];
}

/// <summary>
/// An index map of the prime-factor algorithm, over coprime sizes; the output index has a digit for each,
/// slowest first. good(r,s) reads x[(s·a + r·b) mod rs] into place (a, b).
/// crt(r,s) reads the entry that is a mod r and b mod s.
/// </summary>
internal sealed class CoprimePermutation : Permutation
{
    private readonly int[] sizes;
    private readonly long[] weights;

    private CoprimePermutation(string symbol, int[] sizes)
        : base(SizeOfDigits(sizes))
    {
        Require(
            Array.TrueForAll(sizes, size => Integers.Gcd(size, Rows / size) == 1),
            "The sizes must have no common factor.");
        Symbol = symbol;
        this.sizes = sizes;
        weights = Array.ConvertAll(sizes, size =>
        {
            long others = Rows / size;
            return symbol == "crt" ? others * Integers.Inverse(others, size) : others;
        });
    }

    internal override string Symbol { get; }

    internal override long[] Arguments => Array.ConvertAll(sizes, size => (long)size);

    public static CoprimePermutation Good(params int[] sizes) => new("good", sizes);

    public static CoprimePermutation Remainders(params int[] sizes) => new("crt", sizes);

    public override int SourceOf(int row)
    {
        long source = 0;
        for (int i = sizes.Length - 1; i >= 0; i--)
        {
            source = (source + row % sizes[i] * weights[i]) % Rows;
            row /= sizes[i];
        }
        return (int)source;
    }
}

/// <summary>rader(p,g): y[0] = x[0] and y[1 + m] = x[g^m mod p], for a prime p with the primitive root g.</summary>
internal sealed class RaderPermutation : Permutation
{
    private int[]? powers;

    public RaderPermutation(int prime, int root)
        : base(prime)
    {
        Require(Integers.IsPrime(prime), "Rader's permutation needs a prime size.");
        Require(IsPrimitiveRoot(root, prime), "Rader's permutation needs a primitive root of its prime.");
        Root = root;
    }

    public int Root { get; }

    internal override string Symbol => "rader";

    internal override long[] Arguments => [Rows, Root];

    /// <summary>The diagonal of w(p, g^m), for m from 0 to p - 1.</summary>
    public RootDiagonal Roots => field ??= new RootsOfPowers(this);

    public override int SourceOf(int row) => (powers ??= ListPowers())[row];

    /// <summary>g^(m + h) = -g^m, where h is half of p - 1.</summary>
    private int[] ListPowers()
    {
        int[] table = new int[Rows];
        int half = Rows / 2;
        long power = 1;
        for (int m = 1; m <= half; m++, power = power * Root % Rows)
        {
            table[m] = (int)power;
            table[Math.Min(m + half, Rows - 1)] = Rows - (int)power;
        }
        return table;
    }

    private static bool IsPrimitiveRoot(int root, int prime)
    {
        bool IsOrderShortBy(int factor) => Integers.Power(root, (prime - 1) / factor, prime) == 1;
        return root >= 1 && root < prime && !Integers.PrimeFactors(prime - 1).Exists(IsOrderShortBy);
    }

    private sealed class RootsOfPowers(RaderPermutation order) : RootDiagonal(order.Rows, order.Rows)
    {
        internal override string Symbol => "powers";

        public override long ExponentAt(int index) => index == Rows - 1 ? 1 : order.SourceOf(1 + index);
    }
}
