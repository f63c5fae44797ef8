using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Twiddle.Release.Tests;

/// <summary>Each csharp block of the manual is a whole program, and runs. A comment "// prints: text" must come true.</summary>
public partial class ManualTests
{
    public static TheoryData<string> Pages =>
        ["README.md", .. Directory.GetFiles(Repository.PathOf("docs"), "*.md").Select(path => $"docs/{Path.GetFileName(path)}").Order()];

    [Theory, MemberData(nameof(Pages))]
    public void ItsExamplesRunAndItsLinksLeadSomewhere(string page)
    {
        string text = File.ReadAllText(Repository.PathOf(page));
        foreach (Match link in Link().Matches(text))
            Assert.True(Path.Exists(Path.Combine(Path.GetDirectoryName(Repository.PathOf(page))!, link.Groups[1].Value)), $"{page} links to {link.Groups[1].Value}.");
        foreach (Match block in Example().Matches(text))
        {
            string output = Run(block.Groups[1].Value);
            foreach (Match promise in Promise().Matches(block.Value))
                Assert.Contains(promise.Groups[1].Value, output, StringComparison.Ordinal);
        }
    }

    [Fact]
    public void MixingThePrecisionsDoesNotCompile()
    {
        Assert.Empty(Errors(Compile("Fft.Plan<float>(4).Forward(new ComplexF[4]);")));
        Assert.NotEmpty(Errors(Compile("Fft.Plan<float>(4).Forward(new Complex[4]);")));
        Assert.NotEmpty(Errors(Compile("Fft.PlanReal<double>(4).Forward(new double[4], new ComplexF[3]);")));
    }

    private static CSharpCompilation Compile(string source) => CSharp.Compile(
        [CSharpSyntaxTree.ParseText(source), CSharpSyntaxTree.ParseText("global using System.Numerics; global using Twiddle;")], OutputKind.ConsoleApplication, seesTwiddle: true);

    private static IEnumerable<Diagnostic> Errors(Compilation compilation) => compilation.GetDiagnostics().Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error);

    private static string Run(string source)
    {
        var compilation = Compile(source);
        Assert.Empty(Errors(compilation));
        using var folder = new TemporaryFolder();
        using (var program = File.Create(folder.PathOf("Example.dll")))
            Assert.True(compilation.Emit(program).Success);
        foreach (var (from, to) in new[] { ("Twiddle.dll", "Twiddle.dll"), ("Twiddle.Mpi.dll", "Twiddle.Mpi.dll"), ("Twiddle.Sweep.runtimeconfig.json", "Example.runtimeconfig.json") })
            File.Copy(Path.Combine(AppContext.BaseDirectory, from), folder.PathOf(to));

        // An example that starts MPI is compiled here, and run by the tests that have a launcher.
        return source.Contains("Communicator.", StringComparison.Ordinal) ? "" : ExternalProgram.Run("dotnet", ["Example.dll"], folder: folder.Root).Checked();
    }

    [GeneratedRegex(@"```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Example();

    [GeneratedRegex(@"// prints: (.*)")]
    private static partial Regex Promise();

    [GeneratedRegex(@"\]\((?!https?:)([\w./-]+\.\w+|[\w./-]+/)(#[\w-]*)?\)")]
    private static partial Regex Link();
}
