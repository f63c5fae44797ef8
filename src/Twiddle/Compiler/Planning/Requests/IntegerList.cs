using System.Collections.ObjectModel;

namespace Twiddle.Planning;

/// <summary>
/// A copy of a caller's list that compares and prints by its contents, as the members of a record should.
/// </summary>
internal sealed class IntegerList(int[] values) : ReadOnlyCollection<int>(values)
{
    public static IntegerList? Copy(IReadOnlyList<int>? values) => values is null ? null : new([.. values]);

    public override bool Equals(object? obj) => obj is IntegerList other && this.SequenceEqual(other);

    public override int GetHashCode() => this.Aggregate(0, HashCode.Combine);

    public override string ToString() => $"[{string.Join(", ", this)}]";
}
