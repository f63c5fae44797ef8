using System.CommandLine;

namespace Twiddle.Cli;

internal static class Program
{
    private static int Main(string[] arguments) => Run(arguments, Terminal.OfProcess());

    /// <summary>Runs one command line and returns its exit status. No exception escapes.</summary>
    public static int Run(string[] arguments, Terminal terminal) => Failures.Guard(terminal, () =>
    {
        var root = new Command("twiddle", "Spectra, transforms and FFT algorithms.")
        {
            // Signals

            // Formulas and plans
            new VerifyCommand(terminal),
            new ExplainCommand(terminal),
        };
        return Usage.Invoke(root, arguments, terminal);
    });
}
