namespace Twiddle.Cli;

/// <summary>
/// A variable of a MAT-file of version 5: a way to read it from its start, and the position at which it then ends.
/// </summary>
internal sealed record MatVariable(Func<MatCursor> Begin, long End, bool IsCompressed, bool IsBigEndian)
{
    // numpy's name for each type of element. Whole numbers may be stored in a narrower type than their array has.
    private static readonly string?[] Types =
        [null, "i1", "u1", "i2", "u2", "i4", "u4", "f4", null, "f8", null, null, "i8", "u8"];

    /// <summary>The parts of the array whose numbers start at that position.</summary>
    public MatNumbers.PartOpener PartsAt(long position, string name, long[] shape) => (isImaginary, owned) =>
    {
        var cursor = Begin();
        cursor.SkipTo(position);
        var tag = cursor.ReadTag();
        if (isImaginary && tag.End <= End)
        {
            cursor.SkipTo(tag.End);
            tag = cursor.ReadTag();
        }
        string type = Types.ElementAtOrDefault(tag.Type)
            ?? throw cursor.Damaged($"{Cell.Quote(name)} holds no known type of number");
        if (shape.Aggregate((double)(type[1] - '0'), (product, length) => product * length) != tag.Bytes)
            throw cursor.Damaged($"{Cell.Quote(name)} does not have the size of its shape");
        return ((IsBigEndian ? ">" : "<") + type, cursor.Take(tag.Bytes, End, owned));
    };
}
