using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Twiddle.Release.Tests;

/// <summary>
/// Each csharp block of the manual is a whole program, and runs. A comment "// prints: text" must come true.
/// </summary>
public partial class ManualTests
{
    /// <summary>Its blocks are the pieces of one program.</summary>
    private const string Tutorial = "docs/tutorial.md";

    public static TheoryData<string> Pages =>
    [
        "README.md",
        .. Directory.GetFiles(Repository.PathOf("docs"), "*.md")
            .Select(path => $"docs/{Path.GetFileName(path)}")
            .Order(),
    ];

    [Theory, MemberData(nameof(Pages))]
    public void ItsExamplesRunAndItsLinksLeadSomewhere(string page)
    {
        string text = File.ReadAllText(Repository.PathOf(page));
        string pageFolder = Path.GetDirectoryName(Repository.PathOf(page))!;
        foreach (string target in Link().Matches(text).Select(link => link.Groups[1].Value))
            Assert.True(Path.Exists(Path.Combine(pageFolder, target)), $"{page} links to {target}.");
        string[] blocks = [.. Example().Matches(text).Select(block => block.Groups[1].Value)];
        foreach (string program in page == Tutorial ? [string.Concat(blocks)] : blocks)
        {
            string output = Run(program);
            foreach (Match promise in Promise().Matches(program))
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

    [Fact]
    public void InAFreshProcessNoCallOfAStreamingObjectCompilesOrAllocates() =>
        Assert.Equal("0 methods, 0 bytes", Run("""
            using System.Runtime;

            float[] taps = new float[20_000], block = new float[70_000];
            double[] power = new double[129];
            int[] lengths = [1, 7, 96, 96, 3000, 64, 70_000, 96];
            FirFilter<float>[] filters = [new(taps.AsSpan(0, 5)), new(taps)];
            var estimator = new WelchEstimator<float>(new() { Detrend = Detrend.Linear });
            Action<Span<ComplexF>> edit = bins => { };
            edit(default);
            var frames = new StftFilter<float, ComplexF>(new() { Convention = StftConvention.Torch }, edit);
            _ = taps.AsSpan(0, 1).Length + ((ReadOnlySpan<float>)block.AsSpan(0, 1)).Length;
            _ = ((Span<double>)power).Length;
            static (long Methods, long Bytes) SoFar() =>
                (JitInfo.GetCompiledMethodCount(currentThread: true), GC.GetAllocatedBytesForCurrentThread());

            _ = SoFar();
            var before = SoFar();
            for (int round = 0; round < 5; round++)
            {
                foreach (int length in lengths)
                {
                    foreach (var filter in filters)
                    {
                        filter.Process(block.AsSpan(0, length));
                        if (length == 64)
                            filter.SetTaps(taps.AsSpan(0, filter.Length), fadeLength: 100_000);
                    }
                    estimator.Add(block.AsSpan(0, length));
                    frames.Process(block.AsSpan(0, length));
                }
                estimator.CopyTo(power);
            }
            filters[1].Reset();
            estimator.Reset();
            frames.Reset();
            var after = SoFar();
            Console.Write($"{after.Methods - before.Methods} methods, {after.Bytes - before.Bytes} bytes");
            """));

    private static CSharpCompilation Compile(string source)
    {
        var program = CSharpSyntaxTree.ParseText(source);
        var usings = CSharpSyntaxTree.ParseText("global using System.Numerics; global using Twiddle;");
        return CSharp.Compile([program, usings], OutputKind.ConsoleApplication, seesTwiddle: true);
    }

    private static IEnumerable<Diagnostic> Errors(Compilation compilation) =>
        compilation.GetDiagnostics().Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error);

    internal static string Run(string source, Dictionary<string, string>? environment = null)
    {
        using var folder = new TemporaryFolder();
        string program = CSharp.Install(Compile(source), folder);
        File.Copy(Repository.PathOf("samples/data/chord.wav"), folder.PathOf("chord.wav"));

        // An example that starts MPI is compiled here, and run by the tests that have a launcher.
        bool startsMpi = source.Contains("Communicator.", StringComparison.Ordinal);
        return startsMpi ? "" : ExternalProgram.Run("dotnet", [program], environment, folder: folder.Root).Checked();
    }

    [GeneratedRegex(@"```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Example();

    [GeneratedRegex(@"// prints: (.*)")]
    private static partial Regex Promise();

    [GeneratedRegex(@"\]\((?!https?:)([\w./-]+\.\w+|[\w./-]+/)(#[\w-]*)?\)")]
    private static partial Regex Link();
}
