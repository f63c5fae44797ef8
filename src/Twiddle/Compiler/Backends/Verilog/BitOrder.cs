namespace Twiddle.Backends.Verilog;

/// <summary>A permutation that only reorders the bits of an index, and so in hardware is only wires.</summary>
/// <param name="targets">For each bit of an index, from the lowest, the bit of the result that it becomes.</param>
internal sealed class BitOrder(int[] targets)
{
    public int Bits => targets.Length;

    public BitOrder Inverse => new([.. Enumerable.Range(0, Bits).Select(bit => Array.IndexOf(targets, bit))]);

    public static BitOrder Unchanged(int bits) => new([.. Enumerable.Range(0, bits)]);

    /// <summary>Another reordering, and then this one.</summary>
    public BitOrder After(BitOrder first) => new([.. Enumerable.Range(0, Bits).Select(bit => targets[first[bit]])]);

    /// <summary>The reordered bits of a signal, as a Verilog expression.</summary>
    public string Of(string signal)
    {
        var sources = Inverse;
        var slices = new List<string>();
        for (int bit = Bits - 1; bit >= 0; bit--)
        {
            int highest = sources[bit];
            while (bit > 0 && sources[bit - 1] == sources[bit] - 1)
                bit--;
            slices.Add(highest == sources[bit] ? $"{signal}[{highest}]" : $"{signal}[{highest}:{sources[bit]}]");
        }
        return slices.Count == 1 ? signal : $"{{{string.Join(", ", slices)}}}";
    }

    private int this[int bit] => targets[bit];
}
