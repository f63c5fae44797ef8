namespace Twiddle.Testing;

/// <summary>Finds the checkout and the reference data that lies beside it.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string PathOf(string relative) => Path.Combine(Root, relative);

    /// <summary>A path under ../shared; skips the calling test where that folder is absent.</summary>
    public static string Shared(string relative)
    {
        string path = Path.GetFullPath(Path.Combine(Root, "..", "shared", relative));
        Skip.IfNot(Path.Exists(path), $"../shared/{relative} is absent.");
        return path;
    }

    private static string FindRoot()
    {
        for (var folder = new DirectoryInfo(AppContext.BaseDirectory); folder is not null; folder = folder.Parent)
        {
            if (File.Exists(Path.Combine(folder.FullName, "Twiddle.slnx")))
                return folder.FullName;
        }
        throw new DirectoryNotFoundException("The tests must run inside the checkout.");
    }
}
