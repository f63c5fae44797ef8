namespace Twiddle.PriceFitter;

/// <summary>The folders that the tool reads and writes, in the repository that it was built in.</summary>
internal static class Folders
{
    public static string Timings => Path.Combine(Root(), "tools", "Twiddle.PriceFitter", "timings");

    public static string Families =>
        Path.Combine(Root(), "src", "Twiddle", "Compiler", "Planning", "Costs", "Families");

    private static string Root()
    {
        for (var folder = new DirectoryInfo(AppContext.BaseDirectory); folder is not null; folder = folder.Parent)
        {
            if (File.Exists(Path.Combine(folder.FullName, "Twiddle.slnx")))
                return folder.FullName;
        }
        throw new DirectoryNotFoundException($"No folder above {AppContext.BaseDirectory} has Twiddle.slnx.");
    }
}
