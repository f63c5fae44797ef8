using System.Numerics;
using System.Runtime.InteropServices;
using Twiddle.Backends.Interpreted;
using Twiddle.Backends.Listing;
using Twiddle.Code;
using Twiddle.Export;
using Twiddle.Lowering;
using Twiddle.Planning;
using Twiddle.Runtime;

namespace Twiddle;

/// <summary>
/// A formula compiled for a described machine: to read as pseudo-assembly, to time, and to run on an interpreter.
/// </summary>
public sealed class MachineProgram
{
    private readonly ProcessorStep[] steps;
    private readonly Lazy<Executable> interpreted;

    internal MachineProgram(MachineDescription machine, Formula formula, RuleSet? rules = null)
    {
        var (fit, p) = (new MachineFit(machine.Target, rules), machine.Processors);
        Machine = machine;
        steps = formula is Dft && ProcessorSteps.Usable(formula.Rows, p) is var usable and > 1
            ? ProcessorSteps.Of(formula.Rows, usable, fit)
            : ProcessorSteps.OfTagged(formula, fit);
        if (steps.Length > 0)
            Formula = Compose(steps.Select(step => step.Formula).Reverse());
        else
            Formula = p > 1 ? new ParallelTag(fit.Fit(formula), p) : fit.Fit(formula);
        Routine = Compiler.Generate(Formula, machine.Target, DataLayout.Complex, DataLayout.Complex);
        if (steps.Length > 0 && steps.Length != Routine.Body.Length)
            throw new InvalidOperationException("The processors' steps did not compile to one statement each.");
        Processors = Routine.Body
            .Select(statement => statement is Rounds rounds ? (int)Math.Min(rounds.Processors, rounds.Iterations) : 1)
            .Append(1)
            .Max();
        Listing = List();
        Cycles = machine.Machine.Timings is { } timings ? Estimate(timings) : null;
        interpreted = new(() => new(Routine, Interpreter.Load(Routine)));
    }

    /// <summary>The machine that it is for.</summary>
    public MachineDescription Machine { get; }

    /// <summary>The formula as it was fitted to the machine.</summary>
    public Formula Formula { get; }

    /// <summary>The lines of pseudo-assembly.</summary>
    public IReadOnlyList<string> Listing { get; }

    /// <summary>How many of the machine's processors have work.</summary>
    public int Processors { get; }

    /// <summary>An estimate of the time from the machine's timings; null if it has none.</summary>
    public long? Cycles { get; }

    internal Routine Routine { get; }

    /// <summary>Runs the instructions of the listing on an interpreter, in the machine's precision.</summary>
    /// <param name="input">As many values as the formula has columns.</param>
    /// <exception cref="ArgumentException">The input has the wrong length.</exception>
    public Complex[] Run(ReadOnlySpan<Complex> input)
    {
        if (input.Length != Formula.Columns)
        {
            throw new ArgumentException(
                $"The program takes {Formula.Columns} values, but the input has {input.Length}.", nameof(input));
        }
        if (!Machine.IsSinglePrecision)
            return Interpret(input);
        var singles = Array.ConvertAll(input.ToArray(), value => (ComplexF)value);
        return Array.ConvertAll(Interpret<ComplexF>(singles), value => (Complex)value);
    }

    /// <summary>The listing.</summary>
    public override string ToString() => string.Join(Environment.NewLine, Listing);

    private unsafe T[] Interpret<T>(ReadOnlySpan<T> input)
        where T : unmanaged
    {
        var output = new T[Formula.Rows];
        fixed (T* source = input, result = output)
            interpreted.Value.Run((byte*)source, (byte*)result, MemoryMarshal.AsBytes(input).Length);
        return output;
    }

    private IReadOnlyList<string> List()
    {
        var writer = new ListingWriter(Routine.Target);
        foreach (var (i, statement) in Routine.Body.Index())
        {
            writer.Lines.AddRange(i == 0 ? [] : [""]);
            steps.ElementAtOrDefault(i)?.Remarks.ForEach(writer.Comment);
            writer.Write(statement);
        }
        return writer.Lines.AsReadOnly();
    }

    /// <summary>An exchange is listed as one copy, of which each processor does the part that it receives.</summary>
    private long Estimate(Timings timings) => Routine.Body.Select((statement, i) =>
    {
        long cycles = CycleEstimate.Of(statement, Routine.Target, timings);
        if (steps.ElementAtOrDefault(i)?.Received is not { } received)
            return cycles;
        return Integers.CeilingDivide(cycles, Processors) + received * timings.Exchange + timings.Barrier;
    }).Sum();
}
