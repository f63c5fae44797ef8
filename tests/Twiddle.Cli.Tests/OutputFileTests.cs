using System.Runtime.Versioning;

namespace Twiddle.Cli.Tests;

[Trait("Speed", "Quick")]
public sealed class OutputFileTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void AFailedWriteKeepsTheOldFileAndLeavesNothingElse()
    {
        string path = folder.PathOf("out.csv");
        File.WriteAllText(path, "old");
        var failure = Assert.Throws<InputException>(() => OutputFile.Write(path, stream =>
        {
            stream.Write(new byte[100_000]);
            throw new IOException("No space left on device");
        }));
        Assert.Equal($"Cannot write {path}: No space left on device.", failure.Message);
        Assert.Equal("old", File.ReadAllText(path));
        Assert.Equal([path], Directory.GetFiles(folder.Root));
    }

    [Fact]
    public void AFileThatIsFlushedWhileItGrowsAppearsWholeAndOnlyAtTheEnd()
    {
        const int Pieces = 70;
        string path = folder.PathOf("long.bin");
        byte[] piece = new byte[(1 << 20) + 1];
        using (var file = new OutputFile(path))
        {
            for (int i = 0; i < Pieces; i++)
            {
                Array.Fill(piece, (byte)i);
                file.Write(stream => stream.Write(piece));
            }
            Assert.False(File.Exists(path));
            file.Commit();
        }
        byte[] written = File.ReadAllBytes(path);
        Assert.Equal(Pieces * piece.Length, written.Length);
        for (int i = 0; i < Pieces; i++)
            Assert.False(written.AsSpan(i * piece.Length, piece.Length).ContainsAnyExcept((byte)i));
    }

    [SkippableFact, UnsupportedOSPlatform("windows")]
    public void ALinkAndThePermissionsOfItsTargetSurvive()
    {
        Skip.If(OperatingSystem.IsWindows());
        string target = folder.PathOf("target"), link = folder.PathOf("link");
        File.WriteAllText(target, "old");
        File.SetUnixFileMode(target, UnixFileMode.UserRead | UnixFileMode.UserWrite);
        File.CreateSymbolicLink(link, target);
        OutputFile.WriteText(link, "new");
        Assert.Equal("new", File.ReadAllText(target));
        Assert.Equal(target, new FileInfo(link).LinkTarget);
        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(target));
    }

    [Fact]
    public void AMissingFolderIsNamed()
    {
        var refusal = Assert.Throws<InputException>(() => OutputFile.WriteText(folder.PathOf("no/out"), ""));
        Assert.Contains("folder does not exist", refusal.Message);
    }
}
