using Twiddle.Code;

namespace Twiddle.Kernels;

/// <summary>
/// Gives a scheduled block's values their registers. When none is free, the value that is needed last makes room
/// (Belady 1966). The JIT's own allocator looks less far ahead, and spills to a stack that is not aligned for vectors.
/// </summary>
internal sealed class RegisterAllocator
{
    private const int Never = int.MaxValue;

    private readonly List<Instruction> code = [];
    private readonly Expression?[] held;
    private readonly Queue<int>?[] uses;

    // For each value, an expression that reads it from memory, if there is one.
    private readonly Expression?[] copies;
    private readonly Func<Expression, bool> isFixed;
    private readonly SpillArea spills;
    private readonly int firstStore;

    // A machine with strided access has instructions that read one scalar from memory, but never a vector.
    private readonly bool takesOnlyScalars;

    private RegisterAllocator(
        List<Expression> schedule, int size, Machine machine, Func<Expression, bool> isFixed, SpillArea spills)
    {
        this.isFixed = isFixed;
        this.spills = spills;
        held = new Expression?[machine.Registers];
        uses = new Queue<int>?[size];
        copies = new Expression?[size];
        firstStore = schedule.FindIndex(node => node.Operation == Operation.Store);
        takesOnlyScalars = machine.HasStridedAccess;
        for (int time = 0; time < schedule.Count; time++)
        {
            foreach (var operand in schedule[time].Operands)
                (uses[operand.Id] ??= new()).Enqueue(time);
        }
    }

    public static Block Allocate(
        List<Expression> schedule, int size, Machine machine, Func<Expression, bool> isFixed, SpillArea spills)
    {
        var allocator = new RegisterAllocator(schedule, size, machine, isFixed, spills);
        schedule.ForEach(allocator.Place);
        return new([.. allocator.code]);
    }

    private int NextUse(Expression value) => uses[value.Id] is { Count: > 0 } times ? times.Peek() : Never;

    private void Place(Expression node)
    {
        // Data that is used once, before anything can overwrite it, is read by the instruction that uses it.
        if (node.IsLeaf && uses[node.Id]!.Count == 1 && NextUse(node) <= firstStore)
        {
            copies[node.Id] = node;
            return;
        }
        foreach (var operand in node.Operands)
            uses[operand.Id]!.Dequeue();
        var operands = FetchOperands(node);
        var dead = Array.FindAll(node.Operands, operand => NextUse(operand) == Never);
        Array.ForEach(dead, ReleaseRegister);
        int result = node.Operation == Operation.Store ? Instruction.NoRegister : Vacate([]);

        // Only now: making room for the result may spill, and must not take a slot that this instruction has yet to
        // read.
        Array.ForEach(dead, ReleaseCopy);
        code.Add(new(result, node.With(operands)));
        if (result != Instruction.NoRegister)
            held[result] = node;
    }

    /// <summary>An operation's operands as its instruction names them: registers, and at most one in memory.</summary>
    private Expression[] FetchOperands(Expression node)
    {
        var operands = new Expression[node.Operands.Length];
        bool canReadMemory = node.Operation != Operation.Store;
        for (int i = operands.Length - 1; i >= 0; i--)
        {
            var operand = node.Operands[i];
            int register = Array.IndexOf(held, operand);
            var copy = copies[operand.Id] ?? operand;
            if (register < 0 && canReadMemory && IsBestLeftInMemory(operand, copy, node))
            {
                operands[i] = copy;
                canReadMemory = false;
                continue;
            }
            if (register < 0)
            {
                register = Vacate(node.Operands);
                held[register] = operand;
                code.Add(new(register, copy));
            }
            operands[i] = Expression.Register(register, operand.Width);
        }
        return operands;
    }

    private bool IsBestLeftInMemory(Expression value, Expression copy, Expression user)
    {
        if (takesOnlyScalars)
            return copy.Operation is Operation.Broadcast or Operation.Constant;
        return copy.Operation is Operation.Load or Operation.Constant && !IsWorthKeeping(value, user);
    }

    /// <summary>
    /// Whether a value in memory is used again, and can wait in a register that nothing needs sooner.
    /// </summary>
    private bool IsWorthKeeping(Expression value, Expression user)
    {
        if (NextUse(value) == Never)
            return false;
        int freeRegisters = held.AsSpan().Count((Expression?)null);
        if (freeRegisters > 1)
            return true;
        bool IsNeededLater(Expression? other) =>
            other is not null && !user.Operands.Contains(other) && NextUse(other) > NextUse(value);
        return !isFixed(value) && Array.Exists(held, IsNeededLater);
    }

    private void ReleaseRegister(Expression value)
    {
        if (Array.IndexOf(held, value) is var register and >= 0)
            held[register] = null;
    }

    private void ReleaseCopy(Expression value)
    {
        if (copies[value.Id] is { } copy && copy != value)
            spills.Free(copy.Address!);
        copies[value.Id] = null;
    }

    /// <summary>A register that may be written. It holds none of the needed values.</summary>
    private int Vacate(Expression[] needed)
    {
        int free = Array.IndexOf(held, null);
        if (free >= 0)
            return free;

        int victim = 0;
        for (int register = 1; register < held.Length; register++)
        {
            if (Distance(held[register]!, needed) > Distance(held[victim]!, needed))
                victim = register;
        }
        var value = held[victim]!;
        if (!isFixed(value) && copies[value.Id] is null)
            Spill(value, victim);
        return victim;
    }

    /// <summary>The value for which this is greatest is the one to give up.</summary>
    private long Distance(Expression value, Expression[] needed)
    {
        if (needed.Contains(value))
            return -1;

        // A constant costs nothing to give up: the instruction that next needs it can read it from memory.
        return NextUse(value) + (value.Operation == Operation.Constant ? (long)Never : 0);
    }

    private void Spill(Expression value, int register)
    {
        var address = spills.Take();
        int width = value.Width;
        var source = Expression.Register(register, width);
        code.Add(new(Instruction.NoRegister, new(Operation.Store, width, source) { Address = address, Count = width }));
        copies[value.Id] = new(Operation.Load, width) { Address = address, Count = width };
    }
}
