using System.IO.Compression;
using System.Runtime.InteropServices;

namespace Twiddle.Tests;

/// <summary>The outputs of FFTW and MATLAB that scipy keeps for its own tests.</summary>
public class CosineReferenceTests
{
    [SkippableFact]
    public void EveryTypeMatchesFftwsStoredOutputs()
    {
        using ZipArchive doubles = Open("fftw_double_ref"), singles = Open("fftw_single_ref");
        var members = doubles.Entries.Select(entry => entry.Name[..^4].Split('_'))
            .Where(name => name.Length == 3)
            .ToList();
        Assert.Equal(2 * 4 * 14, members.Count);
        foreach (string[] name in members)
        {
            var (type, n) = (name[1][0] - '0', int.Parse(name[2], System.Globalization.CultureInfo.InvariantCulture));
            double[] wide = [.. Enumerable.Range(0, n)];
            float[] narrow = [.. Enumerable.Range(0, n)];
            (name[0] == "dct" ? Dct.Plan<double>(n, (DctType)type) : Dst.Plan<double>(n, (DstType)type)).Forward(wide);
            (name[0] == "dct" ? Dct.Plan<float>(n, (DctType)type) : Dst.Plan<float>(n, (DstType)type)).Forward(narrow);
            string member = string.Join('_', name);
            Vectors.AssertClose(Read<double>(doubles, member).Widen(), wide.Widen(), 2e-15, member);
            Vectors.AssertClose(Read<float>(singles, member).Widen(), narrow.Widen(), 5e-7, member);
        }
    }

    [SkippableFact]
    public void TheOrthoDctIsMatlabs()
    {
        using var archive = Open("test");
        for (int i = 0; i < 8; i++)
        {
            double[] data = Read<double>(archive, $"x{i}");
            Dct.Forward(data, DctType.II, Normalization.Ortho);
            Vectors.AssertClose(Read<double>(archive, $"y{i}").Widen(), data.Widen(), 2e-15);
            Dct.Inverse(data, DctType.II, Normalization.Ortho);
            Vectors.AssertClose(Read<double>(archive, $"x{i}").Widen(), data.Widen(), 2e-15);
        }
    }

    private static ZipArchive Open(string name) => ZipFile.OpenRead(Repository.Shared($"data/dct/{name}.npz"));

    private static T[] Read<T>(ZipArchive archive, string member)
        where T : unmanaged
    {
        using var bytes = new MemoryStream();
        archive.GetEntry(member + ".npy")!.Open().CopyTo(bytes);
        byte[] file = bytes.ToArray();
        int start = 10 + BitConverter.ToUInt16(file, 8);
        string header = System.Text.Encoding.ASCII.GetString(file, 10, start - 10);
        Assert.Contains($"'<f{Marshal.SizeOf<T>()}'", header, StringComparison.Ordinal);
        return MemoryMarshal.Cast<byte, T>(file.AsSpan(start)).ToArray();
    }
}
