using System.Runtime.InteropServices;
using Twiddle.Code;

namespace Twiddle.Backends.X86;

/// <summary>
/// Picks the instructions for straight-line code. Most operations are one. Where an instruction overwrites an operand,
/// or cannot have the one in memory where it stands, a move comes first, into the result's register or the spare one
/// that the allocator leaves.
/// </summary>
internal sealed class X86Blocks(Assembler code, Function function, X86Streams streams, Target target)
{
    private const int GranuleBytes = 16;

    /// <summary>The size of the operation in hand, as that of a register, and the kind of its numbers.</summary>
    private int bytes;
    private NumberFormat format;

    private int Spare => function.VectorRegister(0);

    public void Emit(Block block)
    {
        foreach (var address in block.Prefetches)
            code.Prefetch(streams.Locate(address));
        foreach (var (register, value) in block.Instructions)
        {
            bytes = RegisterBytes(value.Width);
            format = (value.Width == 1, target.IsSingle) switch
            {
                (true, var isSingle) => isSingle ? NumberFormat.ScalarSingle : NumberFormat.ScalarDouble,
                (false, var isSingle) => isSingle ? NumberFormat.PackedSingle : NumberFormat.PackedDouble,
            };
            if (register == Instruction.NoRegister)
                Move(Opcode.Store, Locate(value.Operands[0]).Register, streams.Locate(value.Address!), value.Count);
            else
                Emit(Physical(register), value);
        }
    }

    private void Emit(int result, Expression value)
    {
        var operands = value.Operands;
        switch (value.Operation)
        {
            case Operation.Load:
                Move(Opcode.Load, result, streams.Locate(value.Address!), value.Count);
                break;
            case Operation.Broadcast:
                var spread = target.IsSingle ? Opcode.Vbroadcastss
                    : bytes == GranuleBytes ? Opcode.Vmovddup(bytes)
                    : Opcode.Vbroadcastsd;
                code.Vector(spread, bytes, result, 0, streams.Locate(value.Address!));
                break;
            case Operation.Register or Operation.Constant:
                Copy(result, Locate(value), value.Width);
                break;
            case Operation.Add or Operation.Multiply:
                var (a, b) = MemoryLast(Locate(operands[0]), Locate(operands[1]));
                int arithmetic = value.Operation == Operation.Add ? Opcode.Add : Opcode.Multiply;
                code.Vector(Opcode.InFormat(arithmetic, format), bytes, result, a.Register, b);
                break;
            case Operation.Subtract:
                Binary(Opcode.InFormat(Opcode.Subtract, format), result, operands);
                break;
            case Operation.AlternatingAdd when !target.Machine.HasAvx512:
                Binary(Opcode.Vaddsub(target.IsSingle), result, operands);
                break;
            case Operation.Shuffle:
                Shuffle(result, value);
                break;
            case Operation.Concatenate:
                Binary(Opcode.Vinsert(bytes), result, operands, immediate: 1);
                break;
            case Operation.LowerHalf:
                Copy(result, Locate(operands[0]), value.Width);
                break;
            case Operation.UpperHalf:
                var whole = Locate(operands[0]);
                if (whole.IsRegister)
                    code.Vector(Opcode.Vextract(2 * bytes), 2 * bytes, whole.Register, 0, Location.Vector(result), 1);
                else
                    Copy(result, whole + bytes, value.Width);
                break;
            default:
                int fused = value.Operation switch
                {
                    Operation.MultiplyAdd => Opcode.MultiplyAdd,
                    Operation.MultiplySubtract => Opcode.MultiplySubtract,
                    Operation.NegatedMultiplyAdd => Opcode.NegatedMultiplyAdd,
                    Operation.AlternatingMultiplyAdd => Opcode.MultiplyAddSubtract,
                    _ => throw new NotSupportedException($"{value.Operation} has no instruction on this machine."),
                };
                Fuse(fused, result, Locate(operands[0]), Locate(operands[1]), Locate(operands[2]), value.Width);
                break;
        }
    }

    private static (Location First, Location Last) MemoryLast(Location a, Location b) => a.IsRegister ? (a, b) : (b, a);

    /// <summary>a·b and c, in whichever order leaves the result where it is wanted.</summary>
    private void Fuse(int operation, int result, Location a, Location b, Location c, int width)
    {
        (a, b) = b.Is(result) ? (b, a) : MemoryLast(a, b);
        if (!a.Is(result) && !c.Is(result))
        {
            if (b.IsRegister)
            {
                Copy(result, c, width);
                c = Location.Vector(result);
            }
            else
            {
                Copy(result, b, width);
                (a, b) = (Location.Vector(result), a);
            }
        }
        var (order, second, last) =
            c.Is(result) ? (FusedOrder.Order231, a, b)
            : c.IsRegister ? (FusedOrder.Order132, c, b)
            : (FusedOrder.Order213, b, c);
        code.Vector(Opcode.Fused(operation, order, format), bytes, result, second.Register, last);
    }

    private void Shuffle(int result, Expression shuffle)
    {
        var (kind, immediate) = ShufflePattern.Of(shuffle, target);
        var operands = shuffle.Operands;
        int[] lanes = shuffle.SourceLanes;
        switch (kind)
        {
            case ShuffleKind.DuplicateEven:
                Unary(target.IsSingle ? Opcode.Vmovsldup : Opcode.Vmovddup(bytes), result, operands[0]);
                break;
            case ShuffleKind.DuplicateOdd:
                Unary(Opcode.Vmovshdup, result, operands[0]);
                break;
            case ShuffleKind.ZipLow or ShuffleKind.ZipHigh:
                int unpack = kind == ShuffleKind.ZipLow ? Opcode.UnpackLow : Opcode.UnpackHigh;
                Binary(Opcode.InFormat(unpack, format), result, operands);
                break;
            case ShuffleKind.WithinGranules when operands is [{ Operation: not Operation.Register } inMemory]:
                Unary(target.IsSingle ? Opcode.Vpermilps : Opcode.Vpermilpd, result, inMemory, immediate);
                break;
            case ShuffleKind.WithinGranules:
                Binary(Opcode.InFormat(Opcode.Shuffle, format), result, operands, immediate);
                break;
            case ShuffleKind.WholeGranules when !target.Machine.HasAvx512:
                Binary(Opcode.Vperm2f128, result, operands, immediate);
                break;
            case ShuffleKind.WholeGranules when bytes == 2 * GranuleBytes:
                // AVX-512's form takes the lower granule from its first operand and the upper from its last.
                int lower = immediate & 15, upper = immediate >> 4;
                Expression[] sources = [operands[lower / 2], operands[upper / 2]];
                Binary(Opcode.Vshuff64x2, result, sources, lower % 2 | upper % 2 << 1);
                break;
            case ShuffleKind.WholeGranules:
                Binary(Opcode.Vshuff64x2, result, operands, immediate);
                break;
            case ShuffleKind.General when operands.Length == 1 && lanes.Length == 4:
                Unary(Opcode.Vpermpd, result, operands[0], lanes[0] | lanes[1] << 2 | lanes[2] << 4 | lanes[3] << 6);
                break;
            case ShuffleKind.General when operands.Length == 1:
                code.Vector(Opcode.Vpermps, bytes, result, LoadIndices(Spare, lanes, flip: 0), Locate(operands[0]));
                break;
            default:
                Pick(result, lanes, operands);
                break;
        }
    }

    /// <summary>Any lanes of two vectors. The instruction overwrites either its indices or its first vector.</summary>
    private void Pick(int result, int[] lanes, Expression[] operands)
    {
        if (bytes != 4 * GranuleBytes)
            throw new NotSupportedException("Only 512-bit vectors can be shuffled in any way.");
        var (a, b) = (Locate(operands[0]), Locate(operands[1]));
        bool isFlipped = b.Is(result) || !a.IsRegister;
        (a, b) = isFlipped ? (b, a) : (a, b);
        int flip = isFlipped ? lanes.Length : 0;
        if (a.Is(result))
            code.Vector(Opcode.Vpermt2ps, bytes, result, LoadIndices(Spare, lanes, flip), b);
        else
            code.Vector(Opcode.Vpermi2ps, bytes, LoadIndices(result, lanes, flip), a.Register, b);
    }

    /// <summary>A double moves as two floats, so that one instruction serves both.</summary>
    private int LoadIndices(int register, int[] lanes, int flip)
    {
        int floatsPerLane = target.ScalarBytes / sizeof(float);
        Span<int> indices = stackalloc int[lanes.Length * floatsPerLane];
        for (int i = 0; i < indices.Length; i++)
            indices[i] = (lanes[i / floatsPerLane] ^ flip) * floatsPerLane + i % floatsPerLane;
        Copy(register, code.Pool.Of(MemoryMarshal.AsBytes(indices)), lanes.Length);
        return register;
    }

    private void Unary(Opcode opcode, int result, Expression operand, int immediate = Assembler.None) =>
        code.Vector(opcode, bytes, result, 0, Locate(operand), immediate);

    /// <summary>An instruction on the first and the last of some operands, which may be the same one.</summary>
    private void Binary(Opcode opcode, int result, Expression[] operands, int immediate = Assembler.None)
    {
        var first = InRegister(operands[0]);
        var last = operands[^1] == operands[0] ? first : Locate(operands[^1]);
        code.Vector(opcode, bytes, result, first.Register, last, immediate);
    }

    /// <summary>Where an instruction can read an operand. An operation has at most one in memory.</summary>
    private Location Locate(Expression operand) => operand.Operation switch
    {
        Operation.Constant => PlaceOf(operand.Values),
        Operation.Load when operand.Count == operand.Width => streams.Locate(operand.Address!),
        _ => InRegister(operand),
    };

    private Location InRegister(Expression operand)
    {
        if (operand.Operation == Operation.Register)
            return Location.Vector(Physical(operand.Count));
        Emit(Spare, operand);
        return Location.Vector(Spare);
    }

    private Location PlaceOf(double[] constant)
    {
        if (!target.IsSingle)
            return code.Pool.Of(MemoryMarshal.AsBytes(constant.AsSpan()));
        Span<float> rounded = stackalloc float[constant.Length];
        for (int i = 0; i < rounded.Length; i++)
            rounded[i] = (float)constant[i];
        return code.Pool.Of(MemoryMarshal.AsBytes(rounded));
    }

    private void Copy(int register, Location source, int scalars)
    {
        if (!source.IsRegister)
            Move(Opcode.Load, register, source, scalars);
        else if (source.Register != register)
            code.Vector(new(Opcode.Copy, NumberFormat.PackedSingle), RegisterBytes(scalars), register, 0, source);
    }

    /// <summary>A load or a store of some scalars. Two floats move as one double.</summary>
    private void Move(int direction, int register, Location memory, int scalars)
    {
        var unit = (scalars * target.ScalarBytes) switch
        {
            sizeof(float) => NumberFormat.ScalarSingle,
            sizeof(double) => NumberFormat.ScalarDouble,
            _ => NumberFormat.PackedSingle,
        };
        code.Vector(Opcode.InFormat(direction, unit), RegisterBytes(scalars), register, 0, memory);
    }

    private int RegisterBytes(int scalars) => Math.Max(GranuleBytes, scalars * target.ScalarBytes);

    private int Physical(int register) => function.VectorRegister(register + 1);
}
