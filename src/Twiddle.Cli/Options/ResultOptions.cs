using System.CommandLine;

namespace Twiddle.Cli;

/// <summary>Where the plot and the numbers of an analysis go.</summary>
internal sealed class ResultOptions
{
    private readonly Option<string> plot, output;
    private readonly string name;

    public ResultOptions(Command command, string drawn, string written)
    {
        name = command.Name;
        plot = new("--plot") { HelpName = "OUT", Description = $"Draw {drawn} in a .png or .svg file." };
        output = new("--output", "-o")
        {
            HelpName = "OUT",
            Description = $"Write {written} to a .csv or .npy file; - is standard output.",
        };
        command.Add(plot);
        command.Add(output);
    }

    public (PlotFile? Picture, Destination? Destination) Files(ParseResult parsed, Terminal terminal)
    {
        var picture = parsed.GetValue(plot) is { } plotPath ? new PlotFile(plotPath) : null;
        var destination = parsed.GetValue(output) is { } path ? new Destination(path, terminal) : null;
        return destination?.Format == OutputFormat.Wav
            ? throw new InputException($"A {name} is not a sound. Write it to .csv or .npy.")
            : (picture, destination);
    }
}
