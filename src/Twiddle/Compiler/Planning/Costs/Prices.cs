namespace Twiddle.Planning;

/// <summary>
/// The nanoseconds that one of each <see cref="Quantity"/> takes on a family of processors. Each family has a file
/// in <c>Families</c>, which says where its prices come from.
/// </summary>
internal sealed partial class Prices(string family, double[]? nanoseconds = null)
{
    // No other processor that we know of has this pair of caches.
    private const int Zen5InnerCacheBytes = 48 << 10;
    private const int Zen5OuterCacheBytes = 1 << 20;

    private readonly double[] nanoseconds = nanoseconds ?? new double[Tally.Length];

    /// <summary>The family's name, which is also that of its property and its file.</summary>
    public string Family => family;

    /// <summary>
    /// Whether they were fitted only on arrays that start on cache lines, and so can price no others.
    /// </summary>
    public bool AssumeAlignedArrays { get; init; }

    public double this[Quantity quantity]
    {
        get => nanoseconds[(int)quantity];
        init => nanoseconds[(int)quantity] = value;
    }

    /// <summary>The prices for a machine. Those of Zen 3 serve wherever nobody has fitted any.</summary>
    public static Prices For(Machine machine)
    {
        bool isZen5 = machine.Family == InstructionFamily.X86
            && machine.InnerCacheBytes == Zen5InnerCacheBytes
            && machine.OuterCacheBytes == Zen5OuterCacheBytes;
        return machine.VectorBits switch
        {
            512 when isZen5 => Zen5Avx512,
            256 when isZen5 => Zen5Avx2,
            _ => Zen3,
        };
    }

    /// <summary>The nanoseconds for all that is in a tally.</summary>
    public double Of(Tally tally)
    {
        var counts = tally.Counts;
        double total = 0;
        for (int i = 0; i < counts.Length; i++)
            total += nanoseconds[i] * counts[i];
        return total;
    }
}
