namespace Twiddle.Planning;

/// <summary>How much there is of each <see cref="Quantity"/>.</summary>
internal sealed class Tally
{
    /// <summary>How many quantities there are. A new one goes before the last.</summary>
    public const int Length = (int)Quantity.PageWalk + 1;

    private readonly double[] counts = new double[Length];

    /// <summary>The counts, in the order of the quantities.</summary>
    public ReadOnlySpan<double> Counts => counts;

    public double this[Quantity quantity] => counts[(int)quantity];

    public void Add(Quantity quantity, double count) => counts[(int)quantity] += count;
}
