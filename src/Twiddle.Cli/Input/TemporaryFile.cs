namespace Twiddle.Cli;

/// <summary>Files that only this user can read, and that go when they are disposed of.</summary>
internal static class TemporaryFile
{
    /// <summary>
    /// A copy that another program can open by its name. It is closed, since on Windows a file that is open, and is to
    /// be deleted on closing, opens only for a program that shares deletion.
    /// </summary>
    public static NamedCopy CopyOf(Stream content)
    {
        var copy = new NamedCopy(Path.GetTempFileName());
        try
        {
            using var file = File.OpenWrite(copy.Name);
            content.CopyTo(file);
            return copy;
        }
        catch
        {
            copy.Dispose();
            throw;
        }
    }

    /// <summary>A file that is not left behind even if the process is killed.</summary>
    public static FileStream Unnamed()
    {
        var options = new FileStreamOptions { Access = FileAccess.ReadWrite, Options = FileOptions.DeleteOnClose };
        var file = new FileStream(Path.GetTempFileName(), options);
        if (!OperatingSystem.IsWindows())
            File.Delete(file.Name);
        return file;
    }

    public sealed record NamedCopy(string Name) : IDisposable
    {
        public void Dispose() => File.Delete(Name);
    }
}
