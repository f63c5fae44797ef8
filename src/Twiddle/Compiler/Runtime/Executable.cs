using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Twiddle.Backends.X86;
using Twiddle.Code;

namespace Twiddle.Runtime;

/// <summary>
/// A compiled routine, ready to run on any thread. It checks nothing: its callers have checked the lengths and the
/// overlap.
/// </summary>
internal sealed unsafe class Executable
{
    /// <summary>What an instruction takes as IL and as machine code, with the runtime's records of it.</summary>
    private const int BytesPerInstruction = 40;

    /// <summary>What goes with each block, such as its pointers and loops, counted in instructions.</summary>
    private const int InstructionsRoundBlock = 100;

    /// <summary>The scratch, the work region and the local scratch may each move by a page, to their phases.</summary>
    private const int SlackBytes = 3 * Target.PageBytes;

    private readonly PhaseCode[] code;
    private readonly Rounds?[] shared;
    private readonly PhaseCode? only;
    private readonly MemoryNeeds memory;
    private readonly ScratchPool smallScratch = ScratchPool.Small;
    private readonly long workBytes, scratchBytes, localBytes, codeBytes;
    private readonly int threads = 1;
    private readonly nint workAlignment;

    /// <summary>The code, if it needs no memory but the caller's.</summary>
    private readonly PhaseCode? inRegisters;

    /// <summary>Whether all that a call needs fits on the stack.</summary>
    private readonly bool fitsStack;

    /// <summary>Whether the rest does, when the output serves as the work region.</summary>
    private readonly bool fitsStackWithOutput;
    private readonly bool readsOperands;

    private readonly nint entry;

    /// <summary>The entries, out of place and in place, if the collector can wait for them.</summary>
    private readonly nint briefApart, briefInPlace;

    /// <summary>The pool that the largest call so far has used, and the need that it is for.</summary>
    private LargeScratch? large;

    /// <summary>A routine as machine code of Twiddle's own.</summary>
    public Executable(Routine routine, MachineCode machineCode)
        : this(routine with { Memory = machineCode.Memory }, machineCode.Phases, machineCode.Bytes)
    {
        entry = machineCode.Entry;
        EntryApart = ScratchBytes == 0 ? machineCode.EntryWithWork : 0;
        if (machineCode.IsBrief)
            (briefApart, briefInPlace) = (Entry(isInPlace: false), Entry(isInPlace: true));
    }

    /// <param name="routine">The low-level form.</param>
    /// <param name="phases">Its code.</param>
    /// <param name="codeBytes">The size of that, where it is known.</param>
    public Executable(Routine routine, List<PhaseCode> phases, long? codeBytes = null)
    {
        code = [.. phases];
        shared = [.. Phase.Of(routine).ConvertAll(phase => phase.Shared)];
        memory = routine.Memory;
        Target = routine.Target;
        only = shared is [null] ? code[0] : null;
        foreach (var rounds in shared)
        {
            if (rounds is null)
                continue;
            int mostUseful = (int)Math.Min(rounds.Iterations, Team.MostThreads);
            threads = Math.Max(threads, Math.Min(rounds.Processors, mostUseful));
        }
        if (threads > 1)
            Team.Prepare();
        long Bytes(long scalars) => Integers.RoundUp(scalars * Target.ScalarBytes, Target.CacheLineBytes);
        workBytes = Bytes(memory.Work);
        scratchBytes = Bytes(memory.Scratch);
        localBytes = Bytes(memory.Local);

        readsOperands = Routine.ReadsOperands(routine.Body);
        long stackLeft = only is null || readsOperands ? -1 : StackRoom.Bytes - scratchBytes - localBytes;
        fitsStack = workBytes <= stackLeft && (memory.CanOverwriteInput || memory.FirstResult != Region.Output);
        fitsStackWithOutput = stackLeft >= 0;
        inRegisters = fitsStack && workBytes + ScratchBytes == 0 ? only : null;
        workAlignment = memory.WantsAlignedWork(Target) ? Target.Lanes * Target.ScalarBytes - 1 : 0;
        TableBytes = (long)routine.Constants.Count * Target.ScalarBytes + (long)routine.Indices.Count * sizeof(long);
        TableBytes += routine.Body is [OpaqueCode opaque] ? opaque.TableBytes : 0;
        int widest = Routine.WidestIn(routine.Body);
        WidestVectorBits = widest == 1 ? 0 : 8 * widest * Target.ScalarBytes;
        long instructions = 0;
        Routine.ForEachBlock(
            routine.Body, (block, _) => instructions += block.Instructions.Length + InstructionsRoundBlock);
        this.codeBytes = codeBytes ?? instructions * BytesPerInstruction;
    }

    public Target Target { get; }

    public bool IsShared => threads > 1;

    /// <summary>The widest vector in the code; 0 if it is scalar.</summary>
    public int WidestVectorBits { get; }

    public long TableBytes { get; }

    /// <summary>The scratch of an out-of-place call on aligned memory.</summary>
    public long ScratchBytes => scratchBytes + threads * localBytes;

    /// <summary>The size of a room that serves any call out of place.</summary>
    public long RoomBytes => workBytes + ScratchBytes + SlackBytes;

    /// <summary>About how much memory stays in use while this is kept: code, tables, and any long scratch.</summary>
    public long RetainedBytes =>
        TableBytes + (Tables?.Bytes ?? 0) + codeBytes + (ScratchBytes > ScratchPool.LargestSmall ? ScratchBytes : 0);

    public BoundOperands? Tables { get; init; }

    /// <summary>
    /// The routine as a C function of its input and its output, which runs no managed code and so holds up no
    /// collection; 0 if it needs more than those and the stack. It lasts as long as this object.
    /// </summary>
    public nint Entry(bool isInPlace) =>
        isInPlace && !memory.CanOverwriteInput && memory.FirstResult == Region.Output ? 0 : entry;

    /// <summary>
    /// Like <see cref="Entry"/> out of place, but given the output once more, as its work region. That is slower than
    /// <see cref="Run(byte*, byte*, long)"/> if the output's address has any bit of <see cref="WorkAlignment"/>.
    /// </summary>
    public nint EntryApart { get; }

    public nint WorkAlignment => workBytes == 0 ? 0 : workAlignment;

    /// <summary>
    /// Runs the routine. The input, of some length, either starts where the output does or lies apart from it.
    /// </summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Run(byte* input, byte* output, long inputBytes)
    {
        // A short transform takes a few nanoseconds, so it must not wait for the general case.
        Unsafe.SkipInit(out Frame frame);
        nint brief = input == output ? briefInPlace : briefApart;
        if (brief != 0)
            ((delegate* unmanaged[SuppressGCTransition]<byte*, byte*, void>)brief)(input, output);
        else if (inRegisters is { } alone)
            alone(input, output, work: null, scratch: null, &frame);
        else if (fitsStack)
            RunOnStack(input, output, work: null);
        else if (fitsStackWithOutput && input != output && ((nint)output & workAlignment) == 0)
            RunOnStack(input, output, work: output);
        else
            Run(input, output, inputBytes, null, null);
        GC.KeepAlive(this);
    }

    /// <summary>
    /// The same, where the imaginary parts are in arrays of their own, or there are operands.
    /// A call out of place that brings a room of <see cref="RoomBytes"/> works there, and so neither locks nor
    /// allocates.
    /// </summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(
        byte* input,
        byte* output,
        long inputBytes,
        byte* inputImaginary,
        byte* outputImaginary,
        byte** operands = null,
        byte* room = null)
    {
        if (readsOperands && operands is null && Tables is not { First: 0 })
            ThrowNoOperands();
        Unsafe.SkipInit(out BoundOperands.Starts starts);
        if (Tables is { } tables)
            operands = tables.After(operands, &starts);
        bool clobbers = input == output && !memory.CanOverwriteInput;
        bool copiesInput = clobbers && memory.FirstResult == Region.Output;
        bool needsWork = workBytes != 0
            && (((nint)output & workAlignment) != 0 || (clobbers && memory.FirstResult == Region.Work));

        // The room holds the scratch, the work region, each thread's local scratch, and a copy of the input.
        long ownWorkBytes = needsWork ? workBytes : 0;
        long copyBytes = copiesInput ? inputBytes * (inputImaginary is null ? 1 : 2) : 0;
        long ownScratchBytes = input == output && memory.InputServesAsScratch ? 0 : scratchBytes;
        long bytes = ownScratchBytes + threads * localBytes + ownWorkBytes + copyBytes;
        var pool = PoolFor(bytes + SlackBytes);
        bool rents = bytes != 0 && room is null;
        var lease = rents ? pool.Rent(bytes + SlackBytes) : default;
        room = rents ? lease.Start : room;

        // Only the input's phase is not ours to choose. The other two change places if the first pass would suffer.
        bool startsInWork = needsWork && memory.FirstResult == Region.Work;
        bool isSwapped = PagePhases.Collide(input, output + (startsInWork ? PagePhases.Second : PagePhases.First));
        byte* ofScratch = output + (isSwapped ? PagePhases.Second : PagePhases.First);
        byte* ofWork = output + (isSwapped ? PagePhases.First : PagePhases.Second);
        byte* scratch = PagePhases.Match(room, ofScratch);
        byte* ownWork = PagePhases.Match(scratch + ownScratchBytes, ofWork);
        byte* local = PagePhases.Match(ownWork + ownWorkBytes, needsWork && scratchBytes == 0 ? ofScratch : ofWork);
        if (ownScratchBytes != scratchBytes)
            scratch = input;
        try
        {
            Unsafe.SkipInit(out Frame frame);
            frame.Local = local;
            frame.InputImaginary = inputImaginary;
            frame.OutputImaginary = outputImaginary;
            frame.Operands = operands;
            if (copiesInput)
            {
                input = Copy(input, local + threads * localBytes, inputBytes);
                if (inputImaginary is not null)
                    frame.InputImaginary = Copy(inputImaginary, input + inputBytes, inputBytes);
            }
            byte* work = needsWork ? ownWork : output;
            if (only is not null)
                only(input, output, work, scratch, &frame);
            else
                RunPhases(input, output, work, scratch, &frame);
        }
        finally
        {
            if (rents)
                pool.Return(lease);
        }
        GC.KeepAlive(this);
    }

    /// <summary>
    /// Has the system map the scratch that a call on ordinary arrays takes, so that the first call need not wait for
    /// it.
    /// </summary>
    public void MapScratch()
    {
        if (fitsStack || memory.InputServesAsScratch)
            return;
        long bytes = ScratchBytes + (workAlignment == 0 ? 0 : workBytes) + SlackBytes;
        var pool = PoolFor(bytes);
        var lease = pool.Rent(bytes);
        for (long offset = 0; offset < bytes; offset += Target.PageBytes)
            lease.Start[offset] = 0;
        pool.Return(lease);
    }

    private static void ThrowNoOperands() =>
        throw new ArgumentException("The formula has operands, but none were supplied.");

    private static byte* Copy(byte* source, byte* destination, long bytes)
    {
        Buffer.MemoryCopy(source, destination, bytes, bytes);
        return destination;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ScratchPool PoolFor(long bytes)
    {
        if (bytes <= ScratchPool.LargestSmall)
            return smallScratch;
        return (large is { } known && bytes <= known.Bytes ? known : large = new(ScratchPool.For(bytes), bytes)).Pool;
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void RunOnStack(byte* input, byte* output, byte* work)
    {
        Unsafe.SkipInit(out Frame frame);
        Unsafe.SkipInit(out StackRoom room);
        frame.Local = (byte*)(((nint)(&room) + Target.CacheLineBytes - 1) & -Target.CacheLineBytes);
        byte* scratch = frame.Local + localBytes;
        only!(input, output, work is null ? scratch + scratchBytes : work, scratch, &frame);
    }

    private void RunPhases(byte* input, byte* output, byte* work, byte* scratch, Frame* frame)
    {
        for (int i = 0; i < code.Length; i++)
        {
            if (shared[i] is { } rounds)
            {
                var phase = new SharedPhase(code[i], input, output, work, scratch, frame, localBytes);
                Team.Share(phase, rounds.Iterations, Math.Min(threads, rounds.Processors));
            }
            else
            {
                code[i](input, output, work, scratch, frame);
            }
        }
    }

    private sealed record LargeScratch(ScratchPool Pool, long Bytes);

    /// <summary>With the frame it stays within a page, so that the stack needs no probe.</summary>
    [StructLayout(LayoutKind.Sequential, Size = Bytes + Target.CacheLineBytes)]
    private struct StackRoom
    {
        public const int Bytes = 3200;
    }
}
