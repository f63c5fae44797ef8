using Twiddle.Code;

namespace Twiddle.Backends.Source;

/// <summary>
/// The bytes that C in fixed point takes on a Cortex-M4. Those of code and of stack are estimates of what
/// arm-none-eabi-gcc 12 makes at -Os, and the tests hold them to that.
/// </summary>
/// <param name="memory">The routine and its arrays.</param>
/// <param name="written">The blocks in the file, each once.</param>
/// <param name="stages">The functions that loop over them.</param>
internal sealed class CortexFootprint(SourceMemory memory, List<Block> written, int stages)
{
    private const int BytesPerOperation = 4, BytesPerLongOperation = 12;
    private const int BytesPerStage = 80, BytesPerEntry = 80, BytesPerBatch = 200;

    /// <summary>Return addresses, saved registers and loop counters, down to a kernel.</summary>
    private const int StackOfCalls = 160, StackOfNarrowCalls = 80;

    public int Code => Operations * (RegisterBytes == sizeof(long) ? BytesPerLongOperation : BytesPerOperation)
        + stages * BytesPerStage + BytesPerEntry + (memory.HasBatch ? BytesPerBatch : 0);

    public long Static => (memory.IsOnStack ? 0 : memory.ScratchBytes) + (memory.AreBuffersOnStack ? 0 : BufferBytes);

    /// <summary>As if every variable of the largest block were on the stack.</summary>
    public long Stack => Variables * RegisterBytes
        + (memory.Routine.Fixed!.IsNarrow ? StackOfNarrowCalls : StackOfCalls)
        + (memory.IsOnStack ? memory.ScratchBytes - FurtherStackInPlace : 0)
        + (memory.AreBuffersOnStack ? BufferBytes : 0);

    public long FurtherStackInPlace =>
        memory is { IsOnStack: true, NeedsScratchOnlyInPlace: true } ? memory.ScratchBytes : 0;

    private long BufferBytes => memory.HasBatch ? memory.BufferBytes : 0;

    private int RegisterBytes => memory.Routine.Fixed!.RegisterBits / 8;

    private IEnumerable<Instruction> Instructions => written.SelectMany(block => block.Instructions);

    private int Operations => Instructions.Sum(instruction =>
        CFixedPoint.OperationsIn(instruction.Value).Count(value => !memory.Routine.Fixed!.IsNarrow || !IsFree(value)));

    private int Variables => Instructions.Select(instruction => instruction.Register + 1).DefaultIfEmpty().Max();

    /// <summary>Whether it only names what is in registers.</summary>
    private bool IsFree(Expression value) => value.Operation == Operation.Constant || (!memory.Routine.Fixed!.HasPairs
        && value.Operation is Operation.LowerHalf or Operation.UpperHalf or Operation.Concatenate);
}
