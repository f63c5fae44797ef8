using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Twiddle.Release.Tests;

/// <summary>Compiles source in memory, against the assemblies that the tests themselves run on.</summary>
internal static class CSharp
{
    public const string ImplicitUsings =
        "global using System; global using System.Collections.Generic; global using System.IO; global using System.Linq; "
        + "global using System.Threading; global using System.Threading.Tasks;";

    private static readonly string[] Assemblies = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator);

    public static CSharpCompilation Compile(IEnumerable<SyntaxTree> sources, OutputKind kind, bool seesTwiddle) => CSharpCompilation.Create(
        "Example",
        [CSharpSyntaxTree.ParseText(ImplicitUsings), .. sources],
        from path in Assemblies
        let name = Path.GetFileName(path)
        where name.StartsWith("System.", StringComparison.Ordinal) || (seesTwiddle && (name is "Twiddle.dll" or "Twiddle.Mpi.dll"))
        select MetadataReference.CreateFromFile(path),
        new(kind, allowUnsafe: true));
}
