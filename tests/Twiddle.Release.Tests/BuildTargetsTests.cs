using System.Text.Json.Nodes;

namespace Twiddle.Release.Tests;

/// <summary>What Twiddle.targets makes of a project, without building it.</summary>
public sealed class BuildTargetsTests
{
    [Theory]
    [InlineData("Library", "", "avx512,avx2,sse2,neon,wasm")]
    [InlineData("Library", "linux-arm64", "neon")]
    [InlineData("Exe", "win-x64", "avx512,avx2")]
    public void PlansAreBuiltForEveryPlatformThatTheyMayRunOn(string kind, string platform, string machines)
    {
        using var folder = new TemporaryFolder();
        File.WriteAllText(folder.PathOf("a.proj"), $"""
            <Project>
              <PropertyGroup>
                <Language>C#</Language>
                <OutputType>{kind}</OutputType>
                <RuntimeIdentifier>{platform}</RuntimeIdentifier>
              </PropertyGroup>
              <ItemGroup>
                <TwiddlePlan Include="12" Wisdom="a.wisdom" />
                <TwiddlePlan Include="16" />
              </ItemGroup>
              <Import Project="{Repository.PathOf("src/Twiddle.Build/Twiddle.targets")}" />
            </Project>
            """);
        string[] arguments = ["msbuild", "a.proj", "-t:ListTwiddlePlans", "-getItem:UpToDateCheckInput"];
        var items = JsonNode.Parse(ExternalProgram.Run("dotnet", arguments, folder: folder.Root).Checked())["Items"];
        Assert.Equal("a.wisdom", (string)Assert.Single(items["UpToDateCheckInput"].AsArray())["Identity"]);
        Assert.Contains($"|{machines}|", File.ReadAllText(folder.PathOf("TwiddlePlans.txt")), StringComparison.Ordinal);
    }
}
