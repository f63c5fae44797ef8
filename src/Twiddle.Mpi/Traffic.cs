using Twiddle.Mpi.Scheduling;
using Twiddle.Numerics;

namespace Twiddle.Mpi;

/// <summary>What one rank sends to the others in one transform.</summary>
/// <param name="Bytes">The size of the data.</param>
/// <param name="Messages">The number of messages that carry it.</param>
public readonly record struct Traffic(long Bytes, long Messages)
{
    internal static Traffic Of(Passage load, Passage store, int longestMessage)
    {
        var sent = load.Exchanges.SelectMany(exchange => exchange.Sent(isLoading: true)).Concat(store.Exchanges.SelectMany(exchange => exchange.Sent(isLoading: false)));
        return Sum(sent.Select(parcel => new Traffic(parcel.Packing.Bytes, Integers.CeilingDivide(parcel.Packing.Bytes, longestMessage))));
    }

    internal static Traffic Sum(IEnumerable<Traffic> parts) => parts.Aggregate(default(Traffic), (sum, part) => new(sum.Bytes + part.Bytes, sum.Messages + part.Messages));
}
