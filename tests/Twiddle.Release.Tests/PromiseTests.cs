using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Twiddle.Release.Tests;

/// <summary>What worked on a release still works. Each has a folder, whose README.md describes the files.</summary>
public class PromiseTests
{
    private static readonly string[] Releases = ["FirstRelease", "SecondRelease"];

    private static readonly SymbolDisplayFormat Signature = new(
        typeQualificationStyle: SymbolDisplayTypeQualificationStyle.NameAndContainingTypesAndNamespaces,
        genericsOptions: SymbolDisplayGenericsOptions.IncludeTypeParameters
            | SymbolDisplayGenericsOptions.IncludeTypeConstraints,
        memberOptions: SymbolDisplayMemberOptions.IncludeType | SymbolDisplayMemberOptions.IncludeModifiers
            | SymbolDisplayMemberOptions.IncludeAccessibility | SymbolDisplayMemberOptions.IncludeParameters
            | SymbolDisplayMemberOptions.IncludeContainingType | SymbolDisplayMemberOptions.IncludeConstantValue
            | SymbolDisplayMemberOptions.IncludeRef,
        parameterOptions: SymbolDisplayParameterOptions.IncludeType | SymbolDisplayParameterOptions.IncludeName
            | SymbolDisplayParameterOptions.IncludeDefaultValue | SymbolDisplayParameterOptions.IncludeModifiers
            | SymbolDisplayParameterOptions.IncludeExtensionThis,
        kindOptions: SymbolDisplayKindOptions.IncludeTypeKeyword);

    public static TheoryData<string> EachRelease => [.. Releases];

    /// <summary>The program also opens the release's files, and plans with its wisdom and its built plans.</summary>
    [Theory, MemberData(nameof(EachRelease))]
    public void AProgramBuiltAgainstItPrintsTheSameOnThisLibrary(string release)
    {
        using var folder = new TemporaryFolder();
        string program = CSharp.Install(AgainstItsOwnLibrary(release), folder);
        string output = ExternalProgram.Run("dotnet", [program, FolderOf(release)], folder: folder.Root).Checked();
        string[] expected = File.ReadAllLines(Path.Combine(FolderOf(release), "output.txt"));
        Assert.Equal(expected, output.ReplaceLineEndings("\n").Split('\n')[..^1]);
    }

    [Theory, MemberData(nameof(EachRelease))]
    public void ThatProgramStillCompiles(string release) =>
        Assert.DoesNotContain(
            AgainstThisLibrary(release).GetDiagnostics(), fault => fault.Severity == DiagnosticSeverity.Error);

    [Theory, MemberData(nameof(EachRelease))]
    public void EveryPublicMemberKeepsItsSignatureAndItsDefaults(string release)
    {
        string[] promised = [.. Surface(AgainstItsOwnLibrary(release))];
        Assert.Contains(promised, fact => fact.Contains("Twiddle.Mpi.Communicator.Start(", StringComparison.Ordinal));
        string[] lost = [.. promised.Except(Surface(AgainstThisLibrary(release)))];
        Assert.True(lost is [], string.Join('\n', lost));
    }

    private static string FolderOf(string release) => Repository.PathOf($"tests/Twiddle.Release.Tests/{release}");

    private static CSharpCompilation AgainstThisLibrary(string release) =>
        CSharp.Compile(SourcesOf(release), OutputKind.ConsoleApplication, seesTwiddle: true);

    private static CSharpCompilation AgainstItsOwnLibrary(string release) =>
        CSharp.Compile(SourcesOf(release), OutputKind.ConsoleApplication, seesTwiddle: false)
            .AddReferences(Directory.GetFiles(FolderOf(release), "*.ref.dll").Select(CSharp.ReferenceTo));

    /// <summary>A release's program is that of the one before it, with its own statements added.</summary>
    private static IEnumerable<SyntaxTree> SourcesOf(string release)
    {
        var parts = Array.ConvertAll(
            Releases[..(Array.IndexOf(Releases, release) + 1)],
            name => Parse(Path.Combine(FolderOf(name), "Program.cs")).GetCompilationUnitRoot());
        var members = parts.SelectMany(part => part.Members).OrderBy(member => member is not GlobalStatementSyntax);
        var program = CSharpSyntaxTree.Create(parts[0].WithMembers([.. members]));
        return [program, .. Directory.GetFiles(FolderOf(release), "*.g.cs").Select(Parse)];
    }

    private static SyntaxTree Parse(string path) => CSharpSyntaxTree.ParseText(File.ReadAllText(path), path: path);

    // One line for each fact that a compiled program may rely on.
    private static IEnumerable<string> Surface(Compilation compilation) => compilation.SourceModule
        .ReferencedAssemblySymbols.Where(assembly => assembly.Name is "Twiddle" or "Twiddle.Mpi")
        .SelectMany(assembly => FactsOf(assembly.GlobalNamespace).Select(fact => $"{assembly.Name}: {fact}"));

    private static IEnumerable<string> FactsOf(ISymbol symbol)
    {
        if (symbol.DeclaredAccessibility is not (Accessibility.Public or Accessibility.Protected))
            yield break;
        string name = symbol.ToDisplayString(Signature);
        if (symbol is not INamespaceSymbol)
            yield return name;
        if (symbol is INamedTypeSymbol type)
        {
            for (var parent = type.BaseType; parent is not null; parent = parent.BaseType)
                yield return $"{name} is a {parent}";
            foreach (var contract in type.AllInterfaces)
                yield return $"{name} is a {contract}";
            if (!type.IsSealed)
                yield return $"{name} is not sealed";
        }
        foreach (string fact in (symbol as INamespaceOrTypeSymbol)?.GetMembers().SelectMany(FactsOf) ?? [])
            yield return fact;
    }
}
