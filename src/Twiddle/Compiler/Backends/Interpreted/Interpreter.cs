using System.Runtime.CompilerServices;
using Twiddle.Code;

namespace Twiddle.Backends.Interpreted;

/// <summary>
/// Runs a routine without compiling it, for any machine on any host. It gives the bits that the compiled routine would.
/// Calls run at full speed, for their code exists already.
/// </summary>
internal sealed unsafe class Interpreter
{
    private readonly ReadyStatement[] body;
    private readonly AlignedMemory constants, indices;

    private Interpreter(ReadyStatement[] body, AlignedMemory constants, AlignedMemory indices)
    {
        this.body = body;
        this.constants = constants;
        this.indices = indices;
    }

    /// <summary>The code of each phase.</summary>
    public static List<PhaseCode> Load(Routine routine)
    {
        var constants = AlignedMemory.Of(routine.Constants, routine.Target);
        var indices = AlignedMemory.Of(routine.Indices);
        var code = new List<PhaseCode>();
        foreach (var phase in Phase.Of(routine))
            code.Add(new Interpreter(Prepare(phase.Body, routine.Target, counters: 0), constants, indices).Run);
        return code;
    }

    private static ReadyStatement[] Prepare(Statement[] statements, Target target, int counters)
    {
        var ready = new ReadyStatement[statements.Length];
        for (int i = 0; i < ready.Length; i++)
        {
            ready[i] = statements[i] switch
            {
                Rounds rounds =>
                    new ReadyRounds(rounds, Prepare(rounds.Body, target, counters + rounds.Counts.Length), counters),
                KernelCall call => new ReadyCall(call, target),
                PartCall part => new ReadyPart(part, target.ScalarBytes),
                var sweep => new InterpretedSweep((Sweep)sweep, target),
            };
        }
        return ready;
    }

    [SkipLocalsInit]
    private void Run(byte* input, byte* output, byte* work, byte* scratch, Frame* frame)
    {
        Unsafe.SkipInit(out RegionStarts room);
        byte** regions = (byte**)&room;
        regions[(int)Region.Input] = input;
        regions[(int)Region.Output] = output;
        regions[(int)Region.Work] = work;
        regions[(int)Region.Scratch] = scratch;
        regions[(int)Region.Local] = frame->Local;
        regions[(int)Region.InputImaginary] = frame->InputImaginary;
        regions[(int)Region.OutputImaginary] = frame->OutputImaginary;
        regions[(int)Region.Constants] = constants.Start;
        regions[(int)Region.Indices] = indices.Start;
        RunAll(body, regions, frame);
    }

    /// <summary>A short transform feels each virtual call, so the commonest statement is run without one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void RunAll(ReadyStatement[] statements, byte** regions, Frame* frame)
    {
        foreach (var statement in statements)
        {
            if (statement is ReadyCall call)
                call.Run(regions, frame);
            else
                statement.Run(regions, frame);
        }
    }

    /// <summary>Unlike stackalloc, it needs no guard against overruns, which a short transform would feel.</summary>
    [InlineArray((int)Region.Operand)]
    private struct RegionStarts
    {
        private nint first;
    }

    private sealed class ReadyPart(PartCall call, int scalarBytes) : ReadyStatement
    {
        public override void Run(byte** regions, Frame* frame) =>
            call.Code(StartOf(call.Input, regions, frame), StartOf(call.Output, regions, frame));

        private byte* StartOf(Cursor cursor, byte** regions, Frame* frame) =>
            BaseOf(cursor, scalarBytes, regions, frame) + cursor.Start * scalarBytes;
    }

    private sealed class ReadyRounds(Rounds rounds, ReadyStatement[] body, int firstCounter) : ReadyStatement
    {
        private readonly long[] counts = rounds.Counts;
        private readonly long iterations = rounds.Iterations;
        private readonly bool isShared = rounds.Processors > 1;

        public override void Run(byte** regions, Frame* frame)
        {
            long end = isShared ? frame->End : iterations;
            for (long iteration = isShared ? frame->First : 0; iteration < end; iteration++)
            {
                long rest = iteration;
                for (int i = counts.Length - 1; i > 0; i--)
                    (rest, frame->Counters[firstCounter + i]) = Math.DivRem(rest, counts[i]);
                frame->Counters[firstCounter] = rest;
                RunAll(body, regions, frame);
            }
        }
    }
}
