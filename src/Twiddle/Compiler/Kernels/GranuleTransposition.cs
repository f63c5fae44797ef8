using Twiddle.Code;

namespace Twiddle.Kernels;

/// <summary>
/// Two rounds of zips transpose four vectors of four 128-bit granules. The first of them needs a shuffle by a vector of
/// indices, which takes a register and overwrites an operand. The same two rounds can be had by immediates alone:
/// first the halves of two vectors are joined, and then their even or odd granules are picked.
/// </summary>
internal static class GranuleTransposition
{
    private const int Granules = 4;

    /// <summary>
    /// A shuffle of two shuffles in that form; null unless it takes the same granule from each of four vectors.
    /// </summary>
    public static Expression? Rewrite(Graph graph, int[] lanes, Expression[] operands)
    {
        int width = lanes.Length;
        int granule = graph.Target.GranuleLanes;
        if (width != Granules * granule || operands.Length != 2 || !Array.TrueForAll(operands, IsShuffleOfTwo))
            return null;

        var rows = new Expression[Granules];
        int column = OriginOf(lanes[0], operands).Lane / granule;
        for (int lane = 0; lane < width; lane++)
        {
            var (vector, source) = OriginOf(lanes[lane], operands);
            rows[lane / granule] ??= vector;
            if (vector != rows[lane / granule] || source != column * granule + lane % granule)
                return null;
        }

        int half = width / 2;
        Expression JoinHalves(Expression first, Expression second) =>
            graph.PlainShuffle(lane => lane / half * width + column / 2 * half + lane % half, first, second);
        int Pick(int lane) => (lane / granule * 2 + column % 2) * granule + lane % granule;
        return graph.PlainShuffle(Pick, JoinHalves(rows[0], rows[1]), JoinHalves(rows[2], rows[3]));
    }

    private static bool IsShuffleOfTwo(Expression value) =>
        value is { Operation: Operation.Shuffle, Operands.Length: 2 };

    /// <summary>Where a lane of two shuffles, laid end to end, came from.</summary>
    private static (Expression Vector, int Lane) OriginOf(int lane, Expression[] shuffles)
    {
        int width = shuffles[0].Width;
        var shuffle = shuffles[lane / width];
        int source = shuffle.SourceLanes[lane % width];
        return (shuffle.Operands[source / width], source % width);
    }
}
