namespace Twiddle.Code;

/// <summary>The sizes of the signed integers in a routine in fixed point.</summary>
/// <param name="DataBits">Those of the caller's arrays, which stand for numbers from -1 to just below 1.</param>
/// <param name="StorageBits">Those of the results between stages.</param>
internal sealed record FixedFormat(int DataBits, int StorageBits)
{
    /// <summary>The longest factor that a product can have, whether it is a constant or from a table.</summary>
    public const int FactorBits = 32;

    /// <summary>The size of a small processor's registers.</summary>
    public const int WordBits = 32;

    /// <summary>
    /// Whether every value is as short as the data, so that it takes the halving sums and the high products of a
    /// signal processor. Otherwise values have twice the bits, and a stage rounds only as it stores.
    /// </summary>
    public bool IsNarrow { get; init; }

    /// <summary>Whether two values lie in one register, where one instruction works on both.</summary>
    public bool HasPairs => IsNarrow && 2 * DataBits == WordBits;

    /// <summary>Null where the scale does not depend on the data.</summary>
    public BlockScaling? Scaling { get; init; }

    public int TableBits => Math.Min(StorageBits, FactorBits);

    public int RegisterBits => IsNarrow ? WordBits : 2 * TableBits;

    /// <summary>Whether results between stages are longer than the output's, which then cannot hold them.</summary>
    public bool IsWide => StorageBits > DataBits;

    public int BitsIn(Region region) => region switch
    {
        Region.Input or Region.Output => DataBits,
        Region.Constants => TableBits,
        _ => StorageBits,
    };

    /// <summary>The size of the smallest integer type that holds an element of a region.</summary>
    public int BytesIn(Region region) => (int)System.Numerics.BitOperations.RoundUpToPowerOf2((uint)BitsIn(region)) / 8;
}
