using System.Numerics;

namespace Twiddle.Lowering;

/// <summary>
/// A diagonal inside a kernel whose entries change with the loops. Each entry is the number of a factor that the stage
/// supplies, or <see cref="One"/>.
/// </summary>
internal sealed class TableDiagonal(int[] entries) : Formula(entries.Length, entries.Length)
{
    /// <summary>Stands for the constant 1.</summary>
    public const int One = -1;

    public int[] Entries => entries;

    internal override string Symbol => "table";

    internal override long[] Arguments => Array.ConvertAll(entries, entry => (long)entry);

    internal override Complex[] Apply(Complex[] input) =>
        throw new InvalidOperationException("A table has values only inside its stage.");

    internal override Formula Transpose() => this;
}
