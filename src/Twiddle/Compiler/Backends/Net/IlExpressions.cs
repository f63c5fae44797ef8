using System.Diagnostics.CodeAnalysis;
using System.Reflection.Emit;
using System.Runtime.Intrinsics.X86;
using Twiddle.Code;
using static System.Reflection.Emit.OpCodes;

namespace Twiddle.Backends.Net;

/// <summary>Emits the straight-line code of a sweep. Each register and each stream is a local.</summary>
[RequiresDynamicCode("Emits IL.")]
internal sealed unsafe class IlExpressions(IlBackend backend, ILGenerator il)
{
    private readonly Dictionary<RegisterValue, LocalBuilder> registers = [];
    private Cursor[] cursors = [];
    private LocalBuilder[] streams = [];
    private LocalBuilder? pool;

    // A block too long for one method runs in pieces, which hand over their streams and registers in this memory.
    private LocalBuilder? handover;
    private bool isPiece;

    private long RegistersStart => cursors.Length * sizeof(long);

    public void Start(Cursor[] sweepStreams)
    {
        cursors = sweepStreams;
        streams = Array.ConvertAll(sweepStreams, _ => il.DeclareLocal(typeof(byte*)));
        registers.Clear();
        il.Emit(Ldarg_0);
        il.Emit(Ldfld, typeof(IlTables).GetField(nameof(IlTables.Pool))!);
        il.Emit(Stloc, pool = il.DeclareLocal(typeof(byte*)));
    }

    public LocalBuilder Stream(int number) => streams[number];

    public int BytesOf(Cursor cursor) => cursor.ElementBytes(backend.Target);

    /// <summary>Moves the pointer on the stack.</summary>
    public void AddBytes(long bytes)
    {
        if (bytes == 0)
            return;
        if (bytes == (int)bytes)
        {
            il.Emit(Ldc_I4, (int)bytes);
        }
        else
        {
            il.Emit(Ldc_I8, bytes);
            il.Emit(Conv_I);
        }
        il.Emit(Add);
    }

    public void Advance(long[] steps)
    {
        for (int i = 0; i < steps.Length; i++)
        {
            if (steps[i] == 0)
                continue;
            il.Emit(Ldloc, streams[i]);
            AddBytes(steps[i] * BytesOf(cursors[i]));
            il.Emit(Stloc, streams[i]);
        }
    }

    public void Emit(Instruction[] instructions)
    {
        foreach (var (register, value) in instructions)
        {
            Emit(backend.Selection.Select(value));
            if (register >= 0)
                il.Emit(Stloc, Local(new(register, value.Width)));
        }
    }

    public void Prefetch(Address[] addresses)
    {
        foreach (var address in addresses)
        {
            EmitAddress(address);
            il.Emit(Call, IntrinsicMethods.Find(typeof(Sse), "Prefetch1", [typeof(void*)]));
        }
    }

    /// <summary>Makes room for <see cref="EmitInPieces"/>. It must come before any loop.</summary>
    public void AllowPieces()
    {
        il.Emit(Ldc_I4, (int)RegistersStart + backend.Target.Machine.Registers * Target.CacheLineBytes);
        il.Emit(Localloc);
        il.Emit(Stloc, handover = il.DeclareLocal(typeof(byte*)));
    }

    public void EmitInPieces(Instruction[] instructions)
    {
        for (int i = 0; i < streams.Length; i++)
        {
            il.Emit(Ldloc, handover!);
            AddBytes(i * sizeof(long));
            il.Emit(Ldloc, streams[i]);
            il.Emit(Stind_I);
        }
        foreach (var piece in instructions.Chunk(IlStatements.MostInstructions))
        {
            var method = backend.NewPiece(own =>
                new IlExpressions(backend, own) { isPiece = true }.EmitPiece(cursors, piece));
            il.Emit(Ldarg_0);
            il.Emit(Ldloc, handover!);
            il.Emit(Call, method);
        }
    }

    private void EmitPiece(Cursor[] sweepStreams, Instruction[] instructions)
    {
        Start(sweepStreams);
        for (int i = 0; i < streams.Length; i++)
        {
            il.Emit(Ldarg_1);
            AddBytes(i * sizeof(long));
            il.Emit(Ldind_I);
            il.Emit(Stloc, streams[i]);
        }
        Emit(instructions);
        var lastWrites = instructions
            .Where(instruction => instruction.Register >= 0)
            .GroupBy(instruction => instruction.Register)
            .Select(writes => writes.Last());
        foreach (var last in lastWrites)
        {
            var local = Local(new(last.Register, last.Value.Width));
            HandedOver(last.Register);
            il.Emit(Ldloc, local);
            il.Emit(Stobj, local.LocalType);
        }
    }

    private void HandedOver(int register)
    {
        il.Emit(Ldarg_1);
        AddBytes(RegistersStart + register * Target.CacheLineBytes);
    }

    private LocalBuilder Local(RegisterValue register)
    {
        if (!registers.TryGetValue(register, out var local))
            registers[register] = local = il.DeclareLocal(backend.Selection.TypeOf(register.Width));
        return local;
    }

    /// <summary>Leaves an expression's value on the stack, and returns its type.</summary>
    private Type Emit(NetExpression expression)
    {
        var scalar = backend.Selection.ScalarType;
        switch (expression)
        {
            case Invocation { Name: "Load", Arguments: [PointerTo place] } load:
                // The JIT takes far less time over this than over a call of a generic method, and makes the same code.
                var vector = backend.Selection.VectorOf(load.Owner);
                Emit(place);
                il.Emit(Unaligned, (byte)1);
                return EmitLoad(vector);
            case Invocation { Name: "Store", Arguments: [var value, PointerTo place] }:
                Emit(place);
                var stored = Emit(value);
                il.Emit(Unaligned, (byte)1);
                il.Emit(Stobj, stored);
                return typeof(void);
            case Invocation { Name: "Add" or "Subtract" or "Multiply" } arithmetic:
                // The JIT knows the operators themselves, but would have to inline the methods of these names.
                var operands = Array.ConvertAll(arithmetic.Arguments, Emit);
                string name = arithmetic.Name switch
                {
                    "Add" => "op_Addition",
                    "Subtract" => "op_Subtraction",
                    _ => "op_Multiply",
                };
                il.Emit(Call, IntrinsicMethods.Find(operands[0], name, operands));
                return operands[0];
            case Invocation call:
                var method = IntrinsicMethods.Find(call.Owner, call.Name, Array.ConvertAll(call.Arguments, Emit));
                il.Emit(Call, backend.Substitute?.Invoke(method) ?? method);
                return method.ReturnType;
            case ScalarOperator operation:
                Array.ForEach(operation.Operands, operand => Emit(operand));
                il.Emit(operation.Symbol switch
                {
                    '+' => Add,
                    '*' => Mul,
                    _ => operation.Operands.Length == 1 ? Neg : Sub,
                });
                return scalar;
            case RegisterValue register when isPiece && !registers.ContainsKey(register):
                HandedOver(register.Number);
                il.Emit(Ldobj, backend.Selection.TypeOf(register.Width));
                return backend.Selection.TypeOf(register.Width);
            case RegisterValue register:
                il.Emit(Ldloc, Local(register));
                return Local(register).LocalType;
            case ConstantValue constant:
                il.Emit(Ldloc, pool!);
                AddBytes(backend.PoolOffsetOf(constant.Values));
                return EmitLoad(backend.Selection.TypeOf(constant.Values.Length));
            case IntegerLiteral literal:
                il.Emit(Ldc_I4, literal.Value);
                il.Emit(literal.Type == typeof(long) ? Conv_I8 : Nop);
                return literal.Type;
            case PointerTo pointer:
                EmitAddress(pointer.Address);
                return pointer.Element == typeof(float) ? typeof(float*) : typeof(double*);
            case ReadScalar read:
                Emit(read.Pointer);
                il.Emit(read.Pointer.Element == typeof(float) ? Ldind_R4 : Ldind_R8);
                return read.Pointer.Element;
            default:
                var write = (WriteScalar)expression;
                Emit(write.Pointer);
                il.Emit(Emit(write.Value) == typeof(float) ? Stind_R4 : Stind_R8);
                return typeof(void);
        }
    }

    /// <summary>
    /// The JIT would merge two reads of one place, hold the value in a register that is spoken for, and spill.
    /// It merges no volatile reads, and on x86 they cost nothing.
    /// </summary>
    private Type EmitLoad(Type type)
    {
        if (backend.Target.Machine.Family == InstructionFamily.X86)
            il.Emit(OpCodes.Volatile);
        il.Emit(Ldobj, type);
        return type;
    }

    private void EmitAddress(Address address)
    {
        int bytes = BytesOf(cursors[address.Stream]);
        il.Emit(Ldloc, streams[address.Stream]);
        if (address.Index is { } index)
        {
            EmitAddress(index);
            il.Emit(Ldind_I8);
            il.Emit(Conv_I);
            il.Emit(Ldc_I4, bytes);
            il.Emit(Mul);
            il.Emit(Add);
        }
        AddBytes(address.Offset * bytes);
    }
}
