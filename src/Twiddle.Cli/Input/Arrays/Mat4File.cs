using System.Buffers.Binary;
using System.Text;

namespace Twiddle.Cli;

/// <summary>
/// Lists the matrices of a MAT-file of version 4, which oscilloscopes still write. Each has a header of five words, its
/// name, its real parts and any imaginary ones.
/// </summary>
internal static class Mat4File
{
    private const int HeaderBytes = 20, LongestName = 256;

    // The decimal digits of a header's first word give the byte order, nothing, the type of number, and the class.
    private static readonly string[] Types = ["f8", "f4", "i4", "i2", "u2", "u1"];

    /// <summary>The format has no mark, so the whole of the first header must make sense.</summary>
    public static bool Recognises(ByteSource source) => Header.Read(source.Peek(HeaderBytes + LongestName)) is not null;

    public static List<NamedArray> List(Stream file, ByteSource source)
    {
        List<NamedArray> arrays = [];
        byte[] bytes = new byte[HeaderBytes + LongestName];
        for (long start = 0; start < file.Length;)
        {
            if (arrays.Count == ArrayFile.MostParts)
                throw source.Fault($"it has more than {ArrayFile.MostParts:N0} arrays, the limit.");
            file.Position = start;
            var header = Header.Read(bytes.AsSpan(0, file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false)))
                ?? throw source.Fault($"it is truncated or damaged: no matrix starts at byte {start:N0}.");
            long first = start + header.Length;
            (string, UnpackedStream) Part(bool isImaginary, ByteSource? owned)
            {
                file.Position = Math.Min(file.Length, first + (isImaginary ? header.PartBytes : 0));
                return (header.Type, new(file, header.PartBytes, source) { Owned = owned });
            }

            var numbers = new MatNumbers(header.Name, header.Shape, source, Part);
            arrays.Add(header.IsFull ? numbers.ToArray(header.IsComplex) : MatNumbers.NoNumbers(header.Name));
            start = first + header.PartBytes * (header.IsComplex ? 2 : 1);
        }
        return arrays;
    }

    private sealed record Header(string Name, string Type, long[] Shape, bool IsComplex, bool IsFull, int Length)
    {
        private const long MostNumbers = 1L << 40;

        public long PartBytes => Shape[0] * Shape[1] * (Type[2] - '0');

        public static Header? Read(ReadOnlySpan<byte> bytes) => bytes.Length <= HeaderBytes
            ? null
            : Read(bytes, isBigEndian: false) ?? Read(bytes, isBigEndian: true);

        private static Header? Read(ReadOnlySpan<byte> bytes, bool isBigEndian)
        {
            int[] words = new int[HeaderBytes / sizeof(int)];
            for (int i = 0; i < words.Length; i++)
            {
                int word = BinaryPrimitives.ReadInt32LittleEndian(bytes[(i * sizeof(int))..]);
                words[i] = isBigEndian ? BinaryPrimitives.ReverseEndianness(word) : word;
            }
            var (kind, rows, columns, length) = (words[0] - (isBigEndian ? 1000 : 0), words[1], words[2], words[4]);
            if (kind is < 0 or >= 60 || kind % 10 > 2 || words is not [_, >= 0, >= 0, 0 or 1, > 1]
                || (long)rows * columns > MostNumbers || length > bytes.Length - HeaderBytes)
                return null;
            // Some writers pad the name with more zeros.
            var name = bytes.Slice(HeaderBytes, length).TrimEnd((byte)0);
            if (name.IsEmpty || name.Length == length || name.ContainsAnyExceptInRange((byte)' ', (byte)'~'))
                return null;
            string type = (isBigEndian ? ">" : "<") + Types[kind / 10];
            var (isComplex, isFull) = (words[3] == 1, kind % 10 == 0);
            return new(Encoding.ASCII.GetString(name), type, [rows, columns], isComplex, isFull, HeaderBytes + length);
        }
    }
}
