using Twiddle.Planning;

namespace Twiddle.Tests;

public sealed class WisdomTests : IDisposable
{
    private const string Eight = "(F(2) ⊗ I(4)) * T(8,4) * (I(2) ⊗ F(4)) * L(8,2)";

    private readonly TemporaryFolder folder = new();

    private string Path => folder.PathOf("my.wisdom");

    public void Dispose() => folder.Dispose();

    [Fact]
    public void ASavedSearchIsUsedWithoutTiming()
    {
        var wisdom = new Wisdom();
        var first = Fft.Plan<double>(360, new() { Effort = Effort.Measure, Wisdom = wisdom });
        wisdom.Save(Path);
        var loaded = Wisdom.Load(Path);
        var failsIfTimed = new SearchTests.Watcher(_ => Assert.Fail("It timed."));
        var second = Fft.Plan<double>(360, new() { Effort = Effort.Measure, Wisdom = loaded, Progress = failsIfTimed });
        Assert.Equal(first.Formula, second.Formula);
        Assert.Empty(loaded.Messages);
    }

    /// <summary>
    /// Every later release must open this file whole. It is given this machine's name, so that each entry is checked
    /// and used.
    /// </summary>
    [Fact]
    public void AFileOfVersion1OpensWhole()
    {
        string[] lines = File.ReadAllLines(Repository.PathOf("tests/Twiddle.Tests/Library/version-1.wisdom"));
        static string ForThisMachine(string line) =>
            line.StartsWith("machine:", StringComparison.Ordinal) ? $"machine: {WisdomEntry.ThisMachine}" : line;
        File.WriteAllLines(Path, lines.Select(ForThisMachine));
        var options = new PlanOptions { Wisdom = Wisdom.Load(Path) };
        Formula[] used =
        [
            Fft.Plan<double>(1009, options).Formula,
            Fft.Plan<double>(1019, options).Formula,
            Fft.Plan<float>([96, 200], options).Formula,
            Fft.Plan<double>(1 << 17, options).Formula,
            Fft.PlanReal<float>(1001, options with { Normalization = Normalization.Backward }).Formula,
            Fft.PlanReal<float>(1001, options with { Normalization = Normalization.Forward }).InverseFormula,
            Dct.Plan<double>(256, DctType.II, options).Formula, Dct.Plan<double>(256, DctType.III, options).Formula,
        ];
        Assert.Empty(options.Wisdom.Messages);
        var formulaLines = lines.Where(line => line.StartsWith("formula: ", StringComparison.Ordinal));
        Assert.Equal(formulaLines.Select(line => Formula.Parse(line[9..])), used);
    }

    [Theory]
    [InlineData("T(8,4)", "T(8,2)", "does not compute")]
    [InlineData("T(8,4)", "T(8,4) * diag(1,1,1,1,1,1,1,1.000000001)", "does not compute")]
    [InlineData("T(8,4)", "I(8,2000000000) * I(2000000000,8)", "does not compute")]
    [InlineData(Eight, "F(16)", "does not compute")]
    [InlineData("L(8,2)", "L(8,", "Column")]
    [InlineData("effort: measure\n", "", "line 3")]
    [InlineData("machine: ", "machine: Another ", "another machine")]
    [InlineData("wisdom 1", "wisdom 2", "version 2")]
    [InlineData("twiddle wisdom 1", "(fftw-3.3.10 fftw_wisdom", "not a wisdom file")]
    public void AChangedFileGivesAMessageAndARightTransform(string before, string after, string message)
    {
        File.WriteAllText(Path, Text().Replace(before, after, StringComparison.Ordinal));
        var wisdom = Wisdom.Load(Path);
        var plan = Fft.Plan<double>(8, new() { Wisdom = wisdom });
        Assert.Equal(Fft.Plan<double>(8).Formula, plan.Formula);
        Assert.Contains(message, Assert.Single(wisdom.Messages), StringComparison.Ordinal);
    }

    [Fact]
    public void AFileFromAnEditorIsRead()
    {
        string edited = Text().Replace("\n", "  \r\n", StringComparison.Ordinal) + "# a note";
        File.WriteAllText(Path, edited, System.Text.Encoding.Unicode);
        Assert.Equal(Formula.Parse(Eight), Fft.Plan<double>(8, new() { Wisdom = Wisdom.Load(Path) }).Formula);
    }

    [Fact]
    public void SavingLosesNothing()
    {
        string foreign = Text().Replace("machine: ", "machine: Another ", StringComparison.Ordinal);
        File.WriteAllText(Path, foreign + "\n# a note\n\nhalf an entry\n");
        Parallel.For(0, 8, new() { MaxDegreeOfParallelism = 8 }, i =>
        {
            var wisdom = new Wisdom();
            Fft.Plan<double>(10 + i, new() { Effort = Effort.Measure, Wisdom = wisdom });
            wisdom.Save(Path);
        });
        Assert.Equal(8, Wisdom.Load(Path).Count);
        string[] kept = ["machine: Another", "# a note", "half an entry"];
        Assert.All(kept, text => Assert.Contains(text, File.ReadAllText(Path), StringComparison.Ordinal));

        File.WriteAllText(Path, "a letter");
        Assert.Throws<InvalidDataException>(() => new Wisdom().Save(Path));
        Assert.Equal("a letter", File.ReadAllText(Path));
    }

    private static string Text() =>
        $"twiddle wisdom 1\n\nmachine: {WisdomEntry.ThisMachine}\n"
        + $"problem: complex 8, axes 0, double, threads 1\neffort: measure\nformula: {Eight}\n";
}
