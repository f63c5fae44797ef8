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
            new SpectrumCommand(terminal),
            new SpectrogramCommand(terminal),
            new FftCommand(terminal),
            new TrigonometricCommand(terminal, isSine: false),
            new TrigonometricCommand(terminal, isSine: true),
            new ConvolveCommand(terminal),

            // Formulas and plans
            new VerifyCommand(terminal),
            new ExplainCommand(terminal),
            new EmitCommand(terminal),
            new TuneCommand(terminal),
        };
        return Usage.Invoke(root, arguments, terminal);
    });
}
