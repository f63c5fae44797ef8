using Twiddle.Code;

namespace Twiddle.Backends.X86;

/// <summary>A routine in executable memory, which lasts as long as this object or any of its phases.</summary>
internal sealed unsafe class MachineCode
{
    /// <summary>
    /// The collector waits for a call of up to this many instructions, a microsecond or two. A longer one tells the
    /// runtime that it has left managed code, which takes some nanoseconds.
    /// </summary>
    private const long MostBriefInstructions = 10_000;

    private readonly CodePages pages;

    // The code reads these.
    private readonly AlignedMemory constants, indices;

    private MachineCode(Routine routine, X86Image image, CodePages pages)
    {
        this.pages = pages;
        (constants, indices) = (image.Constants, image.Indices);
        long instructions = 0;
        Routine.ForEachBlock(routine.Body, (block, times) => instructions += times * block.Instructions.Length);
        IsBrief = instructions <= MostBriefInstructions;
        byte* start = pages.Start + image.CodeStart;
        foreach (int entry in image.Entries)
        {
            var call = new PhaseCall(this, start + entry);
            Phases.Add(IsBrief ? call.RunBriefly : call.Run);
        }
        Memory = image.Room is null ? routine.Memory : routine.Memory with { Work = 0, Scratch = 0, Local = 0 };
        EntryWithWork = image is { Entries.Length: 1, ReadsFrame: false } ? (nint)(start + image.Entries[0]) : 0;
        Entry = image.Room is null ? 0 : EntryWithWork;
    }

    public List<PhaseCode> Phases { get; } = [];

    /// <summary>What the caller must bring.</summary>
    public MemoryNeeds Memory { get; }

    /// <summary>The routine as a C function of its input and its output, if it needs no more; otherwise 0.</summary>
    public nint Entry { get; }

    /// <summary>The same where it may also be given the regions that <see cref="Memory"/> asks for.</summary>
    public nint EntryWithWork { get; }

    /// <summary>Whether a call is so short that it need not let the collector run meanwhile.</summary>
    public bool IsBrief { get; }

    /// <summary>The size of the code, without its tables.</summary>
    public long Bytes => pages.Bytes;

    /// <summary>Whether this process can run a target's routines in this way.</summary>
    public static bool Serves(Target target) =>
        HostMachine.RunsOwnCode
        && X86Image.Suits(target.Machine)
        && target.Machine.VectorBits <= Machine.Host.VectorBits
        && Machine.Host.HasFma;

    /// <summary>Null if this does not serve the routine's target, or if the system refuses the memory.</summary>
    public static MachineCode? Load(Routine routine)
    {
        if (!Serves(routine.Target))
            return null;
        var image = new X86Image(routine, Convention.Host);
        return CodePages.Holding(image.Bytes) is { } pages ? new(routine, image, pages) : null;
    }

    /// <summary>Calls a function that does nothing in each way, so that the JIT has compiled both.</summary>
    public static void Rehearse()
    {
        var code = new Assembler();
        code.Return();
        if (!HostMachine.RunsOwnCode || CodePages.Holding(code.Code) is not { } pages)
            return;
        var call = new PhaseCall(pages, pages.Start);
        call.Run(null, null, null, null, null);
        call.RunBriefly(null, null, null, null, null);
    }

    private sealed class PhaseCall(object owner, byte* entry)
    {
        public void Run(byte* input, byte* output, byte* work, byte* scratch, Frame* frame)
        {
            ((delegate* unmanaged<byte*, byte*, byte*, byte*, Frame*, void>)entry)(input, output, work, scratch, frame);
            GC.KeepAlive(owner);
        }

        public void RunBriefly(byte* input, byte* output, byte* work, byte* scratch, Frame* frame)
        {
            var function = (delegate* unmanaged[SuppressGCTransition]<byte*, byte*, byte*, byte*, Frame*, void>)entry;
            function(input, output, work, scratch, frame);
            GC.KeepAlive(owner);
        }
    }
}
