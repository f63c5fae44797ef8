using System.Numerics;

namespace Twiddle.Lowering;

/// <summary>
/// A diagonal inside a kernel whose entries change with the loops. Each entry is the number of a factor that the stage
/// supplies, or -1 for the constant 1.
/// </summary>
internal sealed class TableDiagonal(int[] entries) : Formula(entries.Length, entries.Length)
{
    public int[] Entries => entries;

    internal override string Symbol => "table";

    internal override long[] Arguments => Array.ConvertAll(entries, entry => (long)entry);

    internal override Complex[] Apply(Complex[] input) => throw new InvalidOperationException("A table has values only inside its stage.");

    internal override Formula Transpose() => this;
}
