using System.Runtime.CompilerServices;
using Twiddle.Code;

namespace Twiddle.Backends.Interpreted;

/// <summary>Runs a routine without compiling it, for any machine on any host. It gives the bits that the compiled routine would.</summary>
internal sealed unsafe class Interpreter
{
    private readonly Runner[] body;
    private readonly AlignedMemory constants, indices;

    private Interpreter(Runner[] body, AlignedMemory constants, AlignedMemory indices) => (this.body, this.constants, this.indices) = (body, constants, indices);

    /// <summary>The code of each phase.</summary>
    public static List<PhaseCode> Load(Routine routine)
    {
        AlignedMemory constants = AlignedMemory.Of(routine.Constants, routine.Target), indices = AlignedMemory.Of(routine.Indices);
        return Phase.Of(routine).ConvertAll<PhaseCode>(phase => new Interpreter(Prepare(phase.Body, routine.Target, counters: 0), constants, indices).Run);
    }

    private static Runner[] Prepare(Statement[] statements, Target target, int counters) => Array.ConvertAll(statements, statement => statement switch
    {
        Rounds rounds => new RoundsRunner(rounds.Counts, rounds.Iterations, rounds.Processors > 1, Prepare(rounds.Body, target, counters + rounds.Counts.Length), counters),
        Sweep sweep => new SweepRunner(sweep, target),
        _ => (Runner)statement,
    });

    [SkipLocalsInit]
    private void Run(byte* input, byte* output, byte* work, byte* scratch, Frame* frame)
    {
        // In the order of Region.
        byte** regions = stackalloc byte*[] { input, output, work, scratch, frame->Local, frame->InputImaginary, frame->OutputImaginary, constants.Start, indices.Start };
        foreach (var runner in body)
            runner.Run(regions, frame);
    }

    private sealed record RoundsRunner(long[] Counts, long Iterations, bool IsShared, Runner[] Body, int FirstCounter) : Runner
    {
        public override void Run(byte** regions, Frame* frame)
        {
            for (long iteration = IsShared ? frame->First : 0, end = IsShared ? frame->End : Iterations; iteration < end; iteration++)
            {
                long rest = iteration;
                for (int i = Counts.Length - 1; i > 0; i--)
                    (rest, frame->Counters[FirstCounter + i]) = Math.DivRem(rest, Counts[i]);
                frame->Counters[FirstCounter] = rest;
                foreach (var runner in Body)
                    runner.Run(regions, frame);
            }
        }
    }
}
