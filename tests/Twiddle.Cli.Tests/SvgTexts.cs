using System.Xml.Linq;

namespace Twiddle.Cli.Tests;

internal static class SvgTexts
{
    /// <summary>The texts in the plot that a command draws.</summary>
    public static List<XElement> Of(TemporaryFolder folder, params string[] arguments)
    {
        string path = folder.PathOf("a.svg");
        Tool.Run([.. arguments, "--plot", path]).Checked();
        return [.. XDocument.Load(path).Descendants().Where(element => element.Name.LocalName == "text")];
    }
}
