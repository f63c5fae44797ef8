using Twiddle.Code;

namespace Twiddle.Backends.Source;

/// <summary>
/// How exported code, which runs on one thread and allocates nothing, gets its regions. The output serves as the work
/// region, if its numbers are long enough. One array holds the scratch, then the local region, and then either the work
/// region or a copy of the input, if a call in place needs one.
/// </summary>
/// <param name="Routine">The code.</param>
/// <param name="Input">The scalars in the input.</param>
/// <param name="Output">The scalars in the output.</param>
internal sealed record SourceMemory(Routine Routine, long Input, long Output)
{
    /// <summary>Small enough for the stack of any thread on a desktop or a phone.</summary>
    private const int MostStackBytes = 64 << 10;

    /// <summary>
    /// Fixed point is for small processors. There a larger array is static, so that the linker counts it.
    /// </summary>
    private const int MostSmallStackBytes = 1 << 10;

    /// <summary>The scalars in each operand.</summary>
    public long[] OperandScalars { get; init; } = [];

    public Region[] Operands =>
        [.. Enumerable.Range(0, OperandScalars.Length).Select(number => Region.Operand + number)];

    /// <summary>The steps of a compact program. The routine then has only its tables and its memory.</summary>
    public LoopProgram? Loops { get; init; }

    public bool IsInputComplex { get; init; }

    public bool IsOutputComplex { get; init; }

    /// <summary>The scalars in one element of the input.</summary>
    public int InputParts => IsInputComplex ? 2 : 1;

    public int OutputParts => IsOutputComplex ? 2 : 1;

    /// <summary>Whether there is an entry for many transforms at any strides, which buffers one at a time.</summary>
    public bool HasBatch { get; init; }

    /// <summary>Whether the library runs the code, and so gives it each region as an array of its own.</summary>
    public bool IsGivenEveryRegion { get; init; }

    public long BufferBytes => (Input + Output) * BytesIn(Region.Input);

    public bool AreBuffersOnStack => BufferBytes <= StackRoom;

    public bool CopiesInput =>
        !Routine.Memory.CanOverwriteInput && Locate(Routine.Memory.FirstResult).Array == Region.Output;

    public long CopyStart => LocalEnd + (HasOwnWork ? Routine.Memory.Work : 0);

    public long Scratch => CopyStart + (CopiesInput ? Input : 0);

    public bool NeedsScratchOnlyInPlace => CopyStart == 0;

    public long ScratchBytes => Scratch * BytesIn(Region.Scratch);

    /// <summary>
    /// Scratch that only a call in place needs costs other calls nothing, as long as it is on the stack.
    /// </summary>
    public bool IsOnStack => ScratchBytes <= (NeedsScratchOnlyInPlace ? MostStackBytes : StackRoom);

    private int StackRoom =>
        Routine.Fixed is null && !Routine.Target.Machine.HasDspExtension ? MostStackBytes : MostSmallStackBytes;

    private bool HasOwnWork => Routine.Fixed is { IsWide: true };

    private long LocalEnd => Routine.Memory.Scratch + Routine.Memory.Local;

    /// <summary>The array that holds a region, and where the region starts in it.</summary>
    public (Region Array, long Start) Locate(Region region) => region switch
    {
        _ when IsGivenEveryRegion => (region, 0),
        Region.Work => HasOwnWork ? (Region.Scratch, LocalEnd) : (Region.Output, 0),
        Region.Local => (Region.Scratch, Routine.Memory.Scratch),
        _ => (region, 0),
    };

    private int BytesIn(Region region) => Routine.Fixed?.BytesIn(region) ?? Routine.Target.ScalarBytes;
}
