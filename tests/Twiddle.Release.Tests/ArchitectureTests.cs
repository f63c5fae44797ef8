using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Twiddle.Release.Tests;

public class ArchitectureTests
{
    /// <summary>Holds the public members of low types that are carried out by higher layers.</summary>
    private const string Facade = "Facade";

    /// <summary>The library's folders, each of which may use only those before it.</summary>
    private static readonly string[] Layers =
    [
        "", "Numerics", "Formulas", "Machines", "Code", "Lowering", "Rules", "Kernels", "Backends", "Runtime",
        "Shipped", "Planning",
        "Plans", "Transforms", "Jobs", "Convolutions", "Signals",
        "Verification", "Study", "Export", Facade,
    ];

    private static string Root => Repository.PathOf("src/Twiddle");

    [Fact]
    public void FoldersDependOneWay()
    {
        var trees = ReadLibrary();
        Assert.Equal(Layers.Order(), trees.Select(tree => FolderOf(tree.FilePath)).Distinct().Order());

        var compilation = CSharp.Compile(trees, OutputKind.DynamicallyLinkedLibrary, seesTwiddle: false);
        var uses = (
            from tree in trees.AsParallel()
            where FolderOf(tree.FilePath) != "" && !tree.FilePath.EndsWith(".g.cs", StringComparison.Ordinal)
            let model = compilation.GetSemanticModel(tree)
            from name in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
            let symbol = model.GetSymbolInfo(name).Symbol
            where symbol is not (null or INamespaceSymbol) && symbol.Locations.Any(location => location.IsInSource)
            let folders = symbol.Locations.Select(location => FolderOf(location.SourceTree!.FilePath))
            let used = folders.MinBy(folder => Array.IndexOf(Layers, folder))
            let text = $"{Path.GetFileName(tree.FilePath)} uses {symbol.Name} of {used}"
            select (User: FolderOf(tree.FilePath), Used: used, Text: text)).Distinct().ToList();
        Assert.Contains(uses, use => use is { User: "Kernels", Used: "Lowering" });
        Assert.Contains(uses, use => use is { User: Facade, Used: "Verification" });
        var wrong = uses.FindAll(use =>
            Array.IndexOf(Layers, use.Used) > Array.IndexOf(Layers, use.User)
            || use is { User: "Backends", Used: "Formulas" or "Rules" or "Lowering" or "Kernels" });
        Assert.True(wrong.Count == 0, string.Join('\n', wrong.Select(use => use.Text)));
    }

    /// <summary>A type counts as being in its lowest folder, so a part in a higher one could hide a cycle.</summary>
    [Fact]
    public void OnlyTheFacadeAddsToATypeOfAnotherFolder() => Assert.Empty(
        from tree in ReadLibrary()
        where FolderOf(tree.FilePath) != Facade
        from type in tree.GetRoot().DescendantNodes().OfType<TypeDeclarationSyntax>()
        where type.Modifiers.Any(SyntaxKind.PartialKeyword)
        group FolderOf(tree.FilePath) by type.Identifier.Text into folders
        where folders.Distinct().Count() > 1
        select folders.Key);

    [Fact]
    public void TheFacadeOnlyChecksArgumentsAndForwards()
    {
        var members =
            from tree in ReadLibrary()
            where FolderOf(tree.FilePath) == Facade
            from type in tree.GetRoot().DescendantNodes().OfType<TypeDeclarationSyntax>()
            from member in type.Members
            select member;
        Assert.NotEmpty(members);
        Assert.All(members, member =>
        {
            var method = Assert.IsType<MethodDeclarationSyntax>(member);
            Assert.Contains(method.Modifiers, modifier => modifier.IsKind(SyntaxKind.PublicKeyword));

            // A lower layer could reach an override without naming it.
            Assert.DoesNotContain(method.Modifiers, modifier => modifier.IsKind(SyntaxKind.OverrideKeyword));
            var checks = method.Body?.Statements.SkipLast(1) ?? [];
            Assert.All(checks, check => Assert.Matches(@"^Argument\w*Exception\.ThrowIf", check.ToString()));
        });
    }

    private static string FolderOf(string path) =>
        Path.GetRelativePath(Root, path).Split(Path.DirectorySeparatorChar) is [_, var folder, _, ..] ? folder : "";

    private static List<SyntaxTree> ReadLibrary() =>
    [
        .. from path in Directory.GetFiles(Root, "*.cs", SearchOption.AllDirectories)
           where Path.GetRelativePath(Root, path).Split(Path.DirectorySeparatorChar)[0] is not ("bin" or "obj")
           select CSharpSyntaxTree.ParseText(File.ReadAllText(path), path: path),
    ];
}
