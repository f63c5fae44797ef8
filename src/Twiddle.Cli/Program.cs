using System.CommandLine;

namespace Twiddle.Cli;

internal static class Program
{
    private static int Main(string[] arguments)
    {
        if (arguments is [BundledDecoder.Argument, .. var rest])
            return BundledDecoder.Serve(asIntegers: rest is [BundledDecoder.Integers]);
        // The first plan of a process waits for the compiler itself to be loaded. Another core can do that while the
        // file is read.
        if (Environment.ProcessorCount > 1 && arguments is ["fft" or "dct" or "dst" or "spectrum" or "spectrogram", ..])
            Task.Run(static () => Fft.ForwardReal(new double[240]));
        return Run(arguments, Terminal.OfProcess());
    }

    /// <summary>Runs one command line and returns its exit status. No exception escapes.</summary>
    public static int Run(string[] arguments, Terminal terminal) => Failures.Guard(terminal, () =>
    {
        var root = new Command("twiddle", "Spectra, transforms and FFT algorithms.")
        {
            // Signals
            new SpectrumCommand(terminal),
            new SpectrogramCommand(terminal),
            new MeasureCommand(terminal),
            new TransferCommand(terminal),
            new FftCommand(terminal),
            new TrigonometricCommand(terminal, isSine: false),
            new TrigonometricCommand(terminal, isSine: true),
            new ConvolveCommand(terminal),

            // Formulas and plans
            new VerifyCommand(terminal),
            new ExplainCommand(terminal),
            new ApplyCommand(terminal),
            new EmitCommand(terminal),
            new TuneCommand(terminal),
        };
        return Usage.Invoke(root, arguments, terminal);
    });
}
