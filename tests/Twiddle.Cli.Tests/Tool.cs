namespace Twiddle.Cli.Tests;

/// <summary>Runs the command line for the tests.</summary>
internal static class Tool
{
    /// <summary>The program, for tests that need a real process: <c>dotnet AssemblyPath …</c>.</summary>
    public static string AssemblyPath => typeof(Program).Assembly.Location;

    public static ProgramResult Run(params string[] arguments) => RunWithInput(Stream.Null, arguments);

    public static ProgramResult RunWithInput(Stream input, params string[] arguments)
    {
        using StringWriter output = new() { NewLine = "\n" }, error = new() { NewLine = "\n" };
        int status = Program.Run(arguments, new Terminal(() => input, output, error));
        return new(status, output.ToString(), error.ToString());
    }

    /// <summary>
    /// Asserts that the run was refused as bad input, with a message that has each of the given parts.
    /// </summary>
    public static void Refused(this ProgramResult result, params string[] parts)
    {
        string report = $"Exit status {result.ExitCode}.\n{result.Output}\n{result.Error}";
        Assert.True(result.ExitCode == ExitStatus.BadInput, report);
        Assert.DoesNotContain("Internal error", result.Error);
        Assert.All(parts, part => Assert.Contains(part, result.Error));
    }
}
