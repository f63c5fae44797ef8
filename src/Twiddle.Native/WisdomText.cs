using System.Text;
using Twiddle.Planning;

namespace Twiddle.Native;

/// <summary>
/// Wisdom on its way to the host and back. It is the text of a wisdom file, with a last line by which a reader knows
/// where to stop: the host may keep more in the same stream.
/// </summary>
internal static unsafe class WisdomText
{
    private const string LastLine = "# end of wisdom", Source = "The input";

    public static string Of(Wisdom wisdom)
    {
        var file = new WisdomFile();
        file.Entries.AddRange(wisdom.ListEntries());
        return $"{file.Write()}\n{LastLine}\n";
    }

    public static void ExportToPath(Wisdom wisdom, nint path)
    {
        string text = Of(wisdom);
        LibC.WithFile(path, "w", file => LibC.Write(text, file));
    }

    public static void Export(Wisdom wisdom, nint write, nint data)
    {
        var put = (delegate* unmanaged<sbyte, nint, void>)Given(write);
        foreach (byte character in Encoding.UTF8.GetBytes(Of(wisdom)))
            put((sbyte)character, data);
    }

    public static void Import(Wisdom wisdom, nint read, nint data) =>
        Import(wisdom, () => ((delegate* unmanaged<nint, int>)Given(read))(data));

    public static void ImportFromFile(Wisdom wisdom, nint file) => Import(wisdom, () => LibC.Read(file));

    public static void ImportFromString(Wisdom wisdom, nint text)
    {
        nint next = Given(text);
        Import(wisdom, () => *(byte*)next++);
    }

    private static nint Given(nint pointer) =>
        pointer != 0 ? pointer : throw new ArgumentException("The string or the callback is null.");

    /// <summary>Takes all that a text has for this machine, or else throws and takes nothing.</summary>
    /// <param name="wisdom">Where the entries go.</param>
    /// <param name="next">Gives the text byte by byte, and then 0 or less.</param>
    private static void Import(Wisdom wisdom, Func<int> next)
    {
        var file = WisdomFile.Parse(Read(next), Source);
        if (file.DamagedLines is [var line, ..])
            throw new InvalidDataException($"The wisdom is damaged at line {line}.");
        var own = file.Entries.FindAll(entry => entry.IsForThisMachine);
        if (own.Count == 0 && file.Entries is [var foreign, ..])
            throw new InvalidDataException($"The wisdom is for another machine ({foreign.Machine}).");
        wisdom.Add(own);
    }

    private static string Read(Func<int> next)
    {
        int room = WisdomFile.LargestBytes;
        int Counted() => room-- > 0
            ? next()
            : throw new InvalidDataException($"{Source} is past the limit of {WisdomFile.LargestBytes >> 20} MB.");

        string line = ReadLine(Counted);
        while (line != "" && string.IsNullOrWhiteSpace(line))
            line = ReadLine(Counted);
        if (line == "")
            throw new InvalidDataException($"{Source} is empty.");

        // Anything else, such as FFTW's own wisdom, is declined before more of it is read.
        _ = WisdomFile.Parse(line, Source);
        var text = new StringBuilder(line);
        while (line.EndsWith('\n') && line.Trim() != LastLine)
            text.Append(line = ReadLine(Counted));
        return text.ToString();
    }

    private static string ReadLine(Func<int> next)
    {
        var bytes = new List<byte>();
        while (bytes is not [.., (byte)'\n'] && next() is > 0 and var character)
            bytes.Add((byte)character);
        return Encoding.UTF8.GetString([.. bytes]);
    }
}
