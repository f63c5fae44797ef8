using Twiddle.Code;

namespace Twiddle.Backends;

/// <summary>The kinds of shuffle that processors have cheap instructions for.</summary>
internal enum ShuffleKind
{
    /// <summary>Any lanes at all, by a vector of indices.</summary>
    General,

    DuplicateEven,
    DuplicateOdd,

    /// <summary>In each 128-bit granule, the lower halves of the two operands alternate.</summary>
    ZipLow,
    ZipHigh,

    /// <summary>
    /// In each granule, the lower half comes from the first operand and the upper half from the last, as x86's
    /// immediate says.
    /// </summary>
    WithinGranules,

    /// <summary>
    /// Whole granules move, as x86's immediate says. The two of 256 bits are any of the operands' granules. Of the four
    /// of 512 bits, two come from the first operand and two from the last.
    /// </summary>
    WholeGranules,
}

/// <summary>
/// What kind of instruction does a shuffle. Every back end names the same instruction in its own language.
/// </summary>
internal sealed record ShufflePattern(ShuffleKind Kind, int Immediate = 0)
{
    public static ShufflePattern Of(Expression shuffle, Target target)
    {
        int[] lanes = shuffle.SourceLanes;
        int width = shuffle.Width;
        int granule = target.GranuleLanes;
        int last = (shuffle.Operands.Length - 1) * width;
        bool Is(Func<int, int> source)
        {
            for (int lane = 0; lane < width; lane++)
            {
                if (lanes[lane] != source(lane))
                    return false;
            }
            return true;
        }

        int GranuleStart(int lane) => lane / granule * granule;

        // Where the operand starts, if the first gives the lower half of each span and the last gives the upper.
        int OperandStart(int lane, int span) => lane % span < span / 2 ? 0 : last;

        int Zipped(int lane) => lane % 2 * width + GranuleStart(lane) + lane % granule / 2;
        if (Is(lane => lane & ~1))
            return new(ShuffleKind.DuplicateEven);
        if (Is(lane => lane | 1) && target.IsSingle)
            return new(ShuffleKind.DuplicateOdd);
        if (Is(Zipped))
            return new(ShuffleKind.ZipLow);
        if (Is(lane => Zipped(lane) + granule / 2))
            return new(ShuffleKind.ZipHigh);
        if (Is(lane => OperandStart(lane, granule) + GranuleStart(lane) + lanes[lane % granule] % granule))
        {
            // Floats have two bits for each lane of one granule; doubles have one bit for every lane.
            int immediate = 0;
            for (int lane = 0; lane < (target.IsSingle ? granule : width); lane++)
                immediate |= lanes[lane] % granule << (target.IsSingle ? 2 * lane : lane);
            return new(ShuffleKind.WithinGranules, immediate);
        }
        bool movesWholeGranules = Is(lane => GranuleStart(lanes[GranuleStart(lane)]) + lane % granule);
        if (movesWholeGranules && width == 2 * granule)
            return new(ShuffleKind.WholeGranules, lanes[0] / granule | lanes[granule] / granule << 4);
        if (movesWholeGranules && width == 4 * granule && Is(lane => OperandStart(lane, width) + lanes[lane] % width))
        {
            int immediate = 0;
            for (int place = 0; place < 4; place++)
                immediate |= lanes[place * granule] % width / granule << 2 * place;
            return new(ShuffleKind.WholeGranules, immediate);
        }
        return new(ShuffleKind.General);
    }
}
