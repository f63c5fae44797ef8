namespace Twiddle.Cli.Tests;

public class TuneTests
{
    [Fact]
    public void TuningFillsTheFileAndPrintsTheGains()
    {
        using var folder = new TemporaryFolder();
        string path = folder.PathOf("my.wisdom"), table = Tool.Run("tune", "96", "12x20", "--wisdom", path).Checked();
        Assert.Matches(@"Gain[\s\S]*96 .*µs.*×[\s\S]*12x20 .*×", table);
        Tool.Run("tune", "96", "--real", "--precision", "single", "--wisdom", path).Checked();
        Assert.Equal(4, Wisdom.Load(path).Count);
    }

    [Fact]
    public void FftUsesWisdomOrSaysWhyNot()
    {
        using var folder = new TemporaryFolder();
        string wisdom = folder.PathOf("my.wisdom"), table = folder.PathOf("impulse.csv");
        File.WriteAllText(table, "1\n0\n0\n0\n");
        Tool.Run("fft", table, "--wisdom", wisdom).Refused("my.wisdom");
        Tool.Run("tune", "4", "--wisdom", wisdom).Checked();
        string expected = Tool.Run("fft", table).Checked();
        Assert.Equal(new(0, expected, ""), Tool.Run("fft", table, "--wisdom", wisdom));
        var ofOtherLength = Tool.Run("fft", table, "--length", "8", "--wisdom", wisdom);
        Assert.Contains("no formula", ofOtherLength.Error, StringComparison.Ordinal);
        File.WriteAllText(wisdom, File.ReadAllText(wisdom).Replace("F(4)", "I(4)", StringComparison.Ordinal));
        var result = Tool.Run("fft", table, "--wisdom", wisdom);
        Assert.Equal(expected, result.Checked());
        Assert.Contains("does not compute", result.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void ABadShapeOrAForeignFileIsRefused()
    {
        using var folder = new TemporaryFolder();
        string path = folder.PathOf("letter.txt");
        File.WriteAllText(path, "Dear reader");
        Assert.All(new[] { ("12y3", "not a shape"), ("12", "not a wisdom file") }, trial =>
        {
            var result = Tool.Run("tune", trial.Item1, "--wisdom", path);
            Assert.Equal(2, result.ExitCode);
            Assert.Contains(trial.Item2, result.Error, StringComparison.Ordinal);
        });
        Assert.Equal("Dear reader", File.ReadAllText(path));
    }
}
