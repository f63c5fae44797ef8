using System.Numerics;
using System.Reflection;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using System.Runtime.Loader;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Twiddle.Tests;

/// <summary>
/// Exported C# compiles with no warning and no reference to Twiddle, and computes what the reference evaluator does.
/// </summary>
public class CSharpExportTests
{
    private delegate void Transform<T>(ReadOnlySpan<T> input, Span<T> output);

    private delegate void TransformWithOperand(
        ReadOnlySpan<Complex> input, Span<Complex> output, ReadOnlySpan<Complex> operand);

    private delegate void TransformMany(
        ReadOnlySpan<double> input,
        Span<double> output,
        int count,
        int inputStride,
        int inputDistance,
        int outputStride,
        int outputDistance);

    private delegate void TransformWithScratch(ReadOnlySpan<double> input, Span<double> output, Span<double> scratch);

    [Fact]
    public void ScalarCodeIsSafeCSharp7ForNetStandard()
    {
        var scalar = ExportCase.For(MachineDescription.Named("scalar"), isThorough: true);
        var dsp = ExportCase.For(MachineDescription.Named("dsp32"), isThorough: false);
        ExportCase[] cases = [.. scalar, Renamed(dsp[1])];
        Run(cases, Compile(cases.Select(one => one.Emit(SourceLanguage.CSharp)), isPortable: true));
        static ExportCase Renamed(ExportCase one) => one with { Options = one.Options with { Name = "lowercase" } };
    }

    [Fact]
    public void OnNetStandard20ItTakesArraysAndNeedsNoPackage()
    {
        ExportCase[] cases =
        [
            .. ExportCase.For(MachineDescription.Named("scalar"), isThorough: false),
            new("7", "F(7)",
                new() { Name = "Compact", Algorithm = "split-nesting", IsCompact = true }, IsSingle: false),
        ];
        string Caller(ExportCase one) => $$"""
            internal static double[] Call{{one.Name}}(double[] values, bool isInPlace)
            {
                var input = System.Array.ConvertAll(values, value => ({{one.Type}})value);
                var output = new {{one.Type}}[{{one.OutputLength}}];
                if (isInPlace && input.Length == output.Length)
                    output = input;
                {{one.Name}}.Transform(input, output);
                return System.Array.ConvertAll(output, value => (double)value);
            }
            """;
        const string Columns =
            "internal static void Columns(double[] data) => Fft6.TransformMany(data, data, 3, 3, 1, 3, 1);";
        string[] sources =
        [
            .. cases.Select(one => one.Emit(SourceLanguage.CSharp)),
            SourceCode.Emit<double>(6, SourceLanguage.CSharp, new() { HasBatch = true }),
            SourceCode.Emit<double>(Formula.Parse("operand(0,8) * F(8)"), SourceLanguage.CSharp),
            $"static class Callers {{ {Columns} {string.Concat(cases.Select(Caller))} }}",
        ];
        var callers = Compile(sources, isPortable: true, hasSpans: false).GetType("Callers")!;
        object? Call(string name, params object[] arguments) =>
            callers.GetMethod(name, BindingFlags.NonPublic | BindingFlags.Static)!.Invoke(null, arguments);

        Assert.All(cases, one => one.Check((double[])Call($"Call{one.Name}", one.Input, false)!));
        Assert.All(cases, one => one.Check((double[])Call($"Call{one.Name}", one.Input, true)!));
        var columns = new ExportCase("6", "F(6) ⊗ I(3)", new() { Name = "Fft6" }, IsSingle: false);
        double[] data = columns.Input;
        Call("Columns", data);
        columns.Check(data);
        var fault = Assert.Throws<TargetInvocationException>(() => Call("CallCompact", new double[3], false));
        Assert.IsType<ArgumentException>(fault.InnerException);
    }

    [Fact]
    public void ACompactProgramIsSafeCSharp7Too()
    {
        var options = new EmitOptions { IsCompact = true, Algorithm = "split-nesting" };
        ExportCase[] cases =
        [
            new("19", "F(19)", options with { Name = "Plain" }, IsSingle: false),
            new("23", "F(23)", options with { Name = "Padded" }, IsSingle: false),
            new("12", "F(12)", options with { Name = "Twiddled", Algorithm = "stockham" }, IsSingle: true),
        ];
        Run(cases, Compile(cases.Select(one => one.Emit(SourceLanguage.CSharp)), isPortable: true));
    }

    [Theory]
    [InlineData("sse2")]
    [InlineData("avx2")]
    [InlineData("avx512")]
    [InlineData("neon")]
    public void VectorCodeCompilesAndRunsWhereItCan(string machine)
    {
        var cases = ExportCase.For(MachineDescription.Named(machine), isThorough: machine == "avx2");
        string[] sources = Array.ConvertAll(cases, one => one.Emit(SourceLanguage.CSharp));
        var assembly = Compile(sources);
        bool isSupported = machine switch
        {
            "sse2" => Sse3.IsSupported,
            "avx2" => Avx2.IsSupported && Fma.IsSupported,
            "avx512" => Avx512DQ.IsSupported,
            _ => AdvSimd.Arm64.IsSupported,
        };
        Assert.Equal(isSupported, assembly.GetType(cases[0].Name)!.GetProperty("IsSupported")!.GetValue(null));
        if (isSupported)
        {
            Run(cases, assembly);
        }
        else if (machine == "avx512" && Avx2.IsSupported)
        {
            string software = File.ReadAllText(Repository.PathOf("tests/Twiddle.Tests/Support/SoftwareAvx512.cs"));
            string standIn = "using System;\nusing System.Linq;\n" + software;
            var redirected = sources.Select(source =>
                source.Replace("Avx512F.VL", "Avx512DQ").Replace("Avx512F.", "Twiddle.Tests.SoftwareAvx512."));
            Run(cases, Compile([standIn, .. redirected]));
        }
    }

    [Theory]
    [InlineData("scalar")]
    [InlineData("sse2")]
    public void OperandsFollowTheOutput(string machine)
    {
        var formula = Formula.Parse("conj(F(96)) * operand(0,96) * F(96)");
        var options = new EmitOptions { Name = "Filter", Machine = MachineDescription.Named(machine) };
        var type = Compile([SourceCode.Emit<double>(formula, SourceLanguage.CSharp, options)]).GetType("Filter")!;
        if (machine == "sse2" && !Sse3.IsSupported)
            return;
        Complex[] input = Vectors.Random(96, seed: 1), operand = Vectors.Random(96, seed: 2), output = new Complex[96];
        Find<TransformWithOperand>(type)(input, output, operand);
        Vectors.AssertClose(formula.Evaluate(input, operand), output, 3e-15);
        Assert.Throws<ArgumentException>("operand0", () => Find<TransformWithOperand>(type)(input, output, output));
    }

    [Fact]
    public void BadSpansAreRefusedBeforeAnythingIsWritten()
    {
        string source = SourceCode.Emit<double>(64, SourceLanguage.CSharp, new() { Algorithm = "stockham" });
        var type = Compile([source], isPortable: true).GetType("Fft64")!;
        var (transform, withScratch) = (Find<Transform<double>>(type), Find<TransformWithScratch>(type));
        double[] data = Vectors.Reals(400, seed: 1), before = [.. data];
        Assert.Throws<ArgumentException>("input", () => transform(data.AsSpan(0, 127), data.AsSpan(200, 128)));
        Assert.Throws<ArgumentException>("output", () => transform(data.AsSpan(0, 128), data.AsSpan(200, 129)));
        Assert.Throws<ArgumentException>("output", () => transform(data.AsSpan(0, 128), data.AsSpan(2, 128)));
        void RunWith(double[] scratch) => withScratch(data.AsSpan(0, 128), data.AsSpan(200, 128), scratch);
        Assert.Throws<ArgumentException>("scratch", () => RunWith(new double[3]));
        Assert.Throws<ArgumentException>("scratch", () => RunWith(data));
        Assert.Equal(before, data);

        Complex[] values = Vectors.Random(64, seed: 2), bins = new Complex[64];
        var onComplex = Find<Transform<Complex>>(type);
        onComplex(values, bins);
        Vectors.AssertClose(Formula.Parse("F(64)").Evaluate(values), bins, 1e-15);
        long allocated = GC.GetAllocatedBytesForCurrentThread();
        onComplex(values, bins);
        Assert.Equal(allocated, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void ABatchTakesItsCountAndStridesWhenItIsCalled()
    {
        string source = SourceCode.Emit<double>(6, SourceLanguage.CSharp, new() { HasBatch = true });
        var type = Compile([source], isPortable: true).GetType("Fft6")!;
        var many = type.GetMethod("TransformMany")!.CreateDelegate<TransformMany>();
        static Complex[] Numbers(double[] scalars) =>
            [.. scalars.Chunk(2).Select(pair => new Complex(pair[0], pair[1]))];
        double[] input = Vectors.Reals(36, seed: 1), output = new double[36], both = [.. input];
        many(input, output, 3, 1, 6, 3, 1);
        Vectors.AssertClose(Formula.Parse("L(18,6) * (I(3) ⊗ F(6))").Evaluate(Numbers(input)), Numbers(output), 1e-15);
        many(both, both, 3, 3, 1, 3, 1);
        Vectors.AssertClose(Formula.Parse("F(6) ⊗ I(3)").Evaluate(Numbers(input)), Numbers(both), 1e-15);
        Assert.Throws<ArgumentException>("input", () => many(input, output, 4, 1, 6, 1, 1));
        Assert.Throws<ArgumentException>("output", () => many(input, output, 3, 1, 6, 4, 1));
        Assert.Throws<ArgumentException>("output", () => many(both, both, 3, 1, 6, 3, 1));
    }

    private static TDelegate Find<TDelegate>(Type type)
        where TDelegate : Delegate
    {
        var parameters = typeof(TDelegate).GetMethod("Invoke")!.GetParameters();
        Type[] signature = Array.ConvertAll(parameters, parameter => parameter.ParameterType);
        return type.GetMethod("Transform", signature)!.CreateDelegate<TDelegate>();
    }

    private static Assembly Compile(IEnumerable<string> sources, bool isPortable = false, bool hasSpans = true)
    {
        string runtime = Path.GetDirectoryName(typeof(object).Assembly.Location)!;
        string standard = hasSpans ? "NetStandard" : "NetStandard20";
        var metadata = typeof(ExportCase).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>();
        string[] libraries = ["Private.CoreLib", "Runtime", "Runtime.Numerics", "Memory", "Linq"];
        string[] references = isPortable
            ? [metadata.Single(data => data.Key == standard).Value!]
            : [.. libraries.Select(name => Path.Combine(runtime, $"System.{name}.dll"))];
        var version = isPortable ? LanguageVersion.CSharp7_3 : LanguageVersion.CSharp12;
        var syntax = new CSharpParseOptions(version, DocumentationMode.Diagnose)
            .WithPreprocessorSymbols(hasSpans ? "NETSTANDARD2_1" : "NETSTANDARD2_0");
        var compilation = CSharpCompilation.Create(
            "Exported",
            sources.Select(source => CSharpSyntaxTree.ParseText(source, syntax)),
            references.Select(path => MetadataReference.CreateFromFile(path)),
            new(
                OutputKind.DynamicallyLinkedLibrary,
                optimizationLevel: OptimizationLevel.Release,
                allowUnsafe: !isPortable,
                warningLevel: 9999));
        using var image = new MemoryStream();
        var diagnostics = compilation.Emit(image).Diagnostics;
        var complaints = diagnostics.Where(diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning);
        Assert.Empty(complaints.Select(diagnostic => $"{diagnostic}").Take(5));
        image.Position = 0;
        return new AssemblyLoadContext(name: null, isCollectible: true).LoadFromStream(image);
    }

    private static void Run(ExportCase[] cases, Assembly assembly) =>
        Assert.All(cases, one => one.Check(one.IsSingle ? Run<float>(one, assembly) : Run<double>(one, assembly)));

    /// <summary>Runs out of place between guards, and then in place.</summary>
    private static double[] Run<T>(ExportCase one, Assembly assembly)
        where T : IFloatingPointIeee754<T>
    {
        const int Guard = 17;
        var transform = Find<Transform<T>>(assembly.GetType(one.Name)!);
        T[] input = Array.ConvertAll(one.Input, T.CreateTruncating);
        T[] guarded = [.. Enumerable.Repeat(T.NaN, one.OutputLength + 2 * Guard)];
        T[] both = [.. input, .. guarded];
        transform(input, guarded.AsSpan()[Guard..^Guard]);
        T[] guards = [.. guarded[..Guard], .. guarded[^Guard..]];
        Assert.All(guards, value => Assert.True(T.IsNaN(value), "A guard was overwritten."));
        Assert.True(both.AsSpan().StartsWith(input), "The input was changed.");
        transform(both.AsSpan(0, input.Length), both.AsSpan(0, one.OutputLength));
        Assert.True(both.AsSpan().StartsWith(guarded.AsSpan()[Guard..^Guard]), "The result in place differs.");
        return Array.ConvertAll(guarded[Guard..^Guard], double.CreateTruncating);
    }
}
