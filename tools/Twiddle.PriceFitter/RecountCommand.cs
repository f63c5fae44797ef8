using System.CommandLine;

namespace Twiddle.PriceFitter;

/// <summary>Replaces the counts in files of timings.</summary>
internal sealed class RecountCommand : Command
{
    private readonly Argument<string[]> files =
        new("files") { Description = "Files of timings.", Arity = ArgumentArity.OneOrMore };

    public RecountCommand()
        : base(
            "recount",
            "Count the candidates again. This is right only while the compiler makes the code that was timed.")
    {
        Add(files);
        SetAction(Run);
    }

    private void Run(ParseResult arguments)
    {
        foreach (string path in arguments.GetRequiredValue(files))
        {
            var file = TimingFile.Read(path);
            var problems = file.Problems.ConvertAll(problem => problem.Counted(file.Machine, file.IsAligned));
            (file with { Problems = problems }).Write(path);
        }
    }
}
