using System.Text;

namespace Twiddle.Cli;

/// <summary>
/// Lists the arrays of a MAT-file of version 5, which MATLAB's -v6 and -v7 write, those in structs and cells too.
/// After a header of 128 bytes each variable is a matrix element: its flags, its shape, its name and then its contents.
/// </summary>
internal sealed class MatFile
{
    private const int HeaderBytes = 128, DeepestNesting = 16;
    private const int MatrixType = 14, CompressedType = 15;
    private const uint CellClass = 1, StructClass = 2, FirstNumberClass = 6, LastNumberClass = 15, OpaqueClass = 17;
    private const uint ComplexFlag = 0x800;

    // Bytes that may be unpacked only to be passed over, in the search for the fields of structs.
    private const long MostSkippedBytes = 1L << 31;

    private readonly Stream file;
    private readonly ByteSource source;
    private readonly bool isBigEndian;
    private long bytesInContainers;
    private int elements;

    public MatFile(Stream file, ByteSource source)
    {
        (this.file, this.source) = (file, source);
        byte[] header = new byte[HeaderBytes];
        file.ReadAtLeast(header, HeaderBytes, throwOnEndOfStream: false);
        isBigEndian = header[^4..] switch
        {
            [0, 1, (byte)'I', (byte)'M'] => false,
            [1, 0, (byte)'M', (byte)'I'] => true,
            _ => throw source.Fault(header.AsSpan().StartsWith("MATLAB 7.3"u8) || header[^4..] is [0, 2, ..]
                ? "it is a MAT-file of version 7.3, which is HDF5. Save it again with save(…, '-v7')."
                : "it has not the header of a MAT-file of version 4 or 5. Save it again with save(…, '-v7')."),
        };
        for (long start = HeaderBytes; start + MatCursor.TagBytes <= file.Length;)
            start = ListVariable(start);
    }

    public List<NamedArray> Arrays { get; } = [];

    /// <summary>A writer may put any text in the header, which ends in the version and the byte order.</summary>
    public static bool Recognises(ByteSource source) =>
        source.Head.StartsWith("MATLAB 5.0 MAT"u8) || source.Head.StartsWith("MATLAB 7.3 MAT"u8)
        || source.Peek(HeaderBytes) is { Length: HeaderBytes }
            and ([.., 0, 1 or 2, (byte)'I', (byte)'M'] or [.., 1, 0, (byte)'M', (byte)'I']);

    private static string TextOf(ReadOnlySpan<byte> bytes) =>
        Encoding.UTF8.GetString(bytes.IndexOf((byte)0) is >= 0 and int end ? bytes[..end] : bytes);

    // Returns the start of the next variable.
    private long ListVariable(long start)
    {
        MatTag outer;
        using (var stored = new MatCursor(file, start, isCompressed: false, isBigEndian, source))
            outer = stored.ReadTag();
        bool isCompressed = outer.Type == CompressedType;
        MatCursor Begin() =>
            new(file, isCompressed ? start + MatCursor.TagBytes : start, isCompressed, isBigEndian, source);

        using var cursor = Begin();
        var tag = cursor.ReadTag();
        ListMatrix(new(Begin, tag.End, isCompressed, isBigEndian), cursor, tag, path: null, depth: 0);
        return start + (isCompressed ? MatCursor.TagBytes + outer.Bytes : outer.End);
    }

    private void ListMatrix(MatVariable variable, MatCursor cursor, MatTag tag, string? path, int depth)
    {
        if (tag.Type != MatrixType)
            throw cursor.Damaged("an element is no array");
        if (++elements > ArrayFile.MostParts)
        {
            throw source.Fault($"it has more than {ArrayFile.MostParts:N0} arrays and fields, the limit. " +
                "Save the signal by itself.");
        }
        if (tag.Bytes == 0)
            return;
        uint flags = cursor.ReadWords() is [var first, ..] ? first : throw cursor.Damaged("an array has no flags");
        uint kind = flags & 0xFF;
        long[] shape = kind == OpaqueClass ? [] : Array.ConvertAll(cursor.ReadWords(), length => (long)length);
        string ownName = TextOf(cursor.ReadField()), name = path ?? ownName;
        // MATLAB keeps the insides of its objects in a variable with no name.
        if (name.Length == 0)
            return;

        if (shape.Length > Limits.Rank)
            Arrays.Add(NamedArray.Unreadable(name, $"it has {shape.Length} axes; the limit is {Limits.Rank}."));
        else if (kind is >= FirstNumberClass and <= LastNumberClass)
        {
            var numbers = new MatNumbers(name, shape, source, variable.PartsAt(cursor.Position, name, shape));
            Arrays.Add(numbers.ToArray(isComplex: (flags & ComplexFlag) != 0));
        }
        else if (kind is CellClass or StructClass && depth < DeepestNesting)
            ListContents(variable, cursor, name, shape, kind == StructClass, depth);
        else
            Arrays.Add(MatNumbers.NoNumbers(name));
    }

    private void ListContents(
        MatVariable variable, MatCursor cursor, string name, long[] shape, bool isStruct, int depth)
    {
        if (depth == 0 && variable.IsCompressed && (bytesInContainers += variable.End) > MostSkippedBytes)
        {
            throw source.Fault($"its structs and cells unpack to more than {MostSkippedBytes >> 30} GiB, the limit. " +
                "Save the signal by itself.");
        }
        string[] fields = isStruct ? ReadFieldNames(cursor) : [""];
        double count = shape.Aggregate(1.0, (product, length) => product * length);
        if (count * fields.Length > ArrayFile.MostParts - elements)
        {
            Arrays.Add(NamedArray.Unreadable(
                name, $"it would bring the file past {ArrayFile.MostParts:N0} arrays, the limit."));
            return;
        }
        for (int index = 1; index <= count && fields.Length > 0; index++)
        {
            string item = !isStruct ? $"{name}{{{index}}}" : count > 1 ? $"{name}({index})" : name;
            foreach (string field in fields)
            {
                var tag = cursor.ReadTag();
                if (tag.End > variable.End)
                    throw cursor.Damaged("an element is longer than the one that holds it");
                ListMatrix(variable, cursor, tag, isStruct ? $"{item}.{field}" : item, depth + 1);
                cursor.SkipTo(tag.End);
            }
        }
    }

    private static string[] ReadFieldNames(MatCursor cursor)
    {
        const uint LongestName = 1 << 10;
        uint width = cursor.ReadWords() is [<= LongestName and var only]
            ? only
            : throw cursor.Damaged("a struct has no valid names");
        return [.. cursor.ReadField().Chunk(Math.Max(1, (int)width)).Select(name => TextOf(name))];
    }
}
