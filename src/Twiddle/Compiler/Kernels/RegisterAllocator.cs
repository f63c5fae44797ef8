using Twiddle.Code;

namespace Twiddle.Kernels;

/// <summary>
/// Gives a scheduled block's values their registers. When none is free, the value that is needed last makes room
/// (Belady 1966). The JIT's own allocator looks less far ahead, and spills to a stack that is not aligned for vectors.
/// </summary>
internal sealed class RegisterAllocator
{
    private const int Never = int.MaxValue;

    private readonly List<Instruction> code;
    private readonly Uses uses;

    // For each register, the value in it.
    private readonly Expression?[] held;

    // For each value: how many of its uses are past, when the next is, and expressions that read it from its register
    // and from memory, if it is there.
    private readonly int[] usesPast, nextUses;
    private readonly Expression?[] names, copies;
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
        code = new(schedule.Count + schedule.Count / 2);
        uses = new(schedule, size);
        held = new Expression?[machine.Registers];
        (usesPast, nextUses) = (new int[size], new int[size]);
        (names, copies) = (new Expression?[size], new Expression?[size]);
        firstStore = schedule.FindIndex(node => node.Operation == Operation.Store);
        takesOnlyScalars = machine.HasStridedAccess;
        foreach (var node in schedule)
        {
            foreach (var operand in node.Operands)
                nextUses[operand.Id] = uses.Of(operand)[0];
        }
    }

    public static Block Allocate(
        List<Expression> schedule, int size, Machine machine, Func<Expression, bool> isFixed, SpillArea spills)
    {
        var allocator = new RegisterAllocator(schedule, size, machine, isFixed, spills);
        schedule.ForEach(allocator.Place);
        return new([.. allocator.code]);
    }

    private int NextUse(Expression value) => nextUses[value.Id];

    private void Place(Expression node)
    {
        // Data that is used once, before anything can overwrite it, is read by the instruction that uses it.
        if (node.IsLeaf && uses.Of(node).Length == 1 && NextUse(node) <= firstStore)
        {
            copies[node.Id] = node;
            return;
        }
        foreach (var operand in node.Operands)
        {
            var times = uses.Of(operand);
            nextUses[operand.Id] = ++usesPast[operand.Id] < times.Length ? times[usesPast[operand.Id]] : Never;
        }
        var operands = FetchOperands(node);
        foreach (var operand in node.Operands)
        {
            if (NextUse(operand) == Never)
                ReleaseRegister(operand);
        }
        int result = node.Operation == Operation.Store ? Instruction.NoRegister : Hold(node, user: null);

        // Only now: making room for the result may spill, and must not take a slot that this instruction has yet to
        // read.
        foreach (var operand in node.Operands)
        {
            if (NextUse(operand) == Never)
                ReleaseCopy(operand);
        }
        code.Add(new(result, node.With(operands)));
    }

    /// <summary>An operation's operands as its instruction names them: registers, and at most one in memory.</summary>
    private Expression[] FetchOperands(Expression node)
    {
        var operands = new Expression[node.Operands.Length];
        bool canReadMemory = node.Operation != Operation.Store;
        for (int i = operands.Length - 1; i >= 0; i--)
        {
            var operand = node.Operands[i];
            var copy = copies[operand.Id] ?? operand;
            if (names[operand.Id] is null && canReadMemory && IsBestLeftInMemory(operand, copy, node))
            {
                operands[i] = copy;
                canReadMemory = false;
                continue;
            }
            if (names[operand.Id] is null)
                code.Add(new(Hold(operand, node), copy));
            operands[i] = names[operand.Id]!;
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
        int freeRegisters = 0;
        bool isAnyNeededLater = false;
        foreach (var other in held)
        {
            if (other is null)
                freeRegisters++;
            else
                isAnyNeededLater |= NextUse(other) > NextUse(value) && user.TimesTaking(other) == 0;
        }
        return freeRegisters > 1 || (isAnyNeededLater && !isFixed(value));
    }

    private void ReleaseRegister(Expression value)
    {
        if (names[value.Id] is { } name)
            held[name.Count] = null;
        names[value.Id] = null;
    }

    private void ReleaseCopy(Expression value)
    {
        if (copies[value.Id] is { } copy && copy != value)
            spills.Free(copy.Address!);
        copies[value.Id] = null;
    }

    /// <summary>Gives a value a register, which is none of those of some user's operands.</summary>
    private int Hold(Expression value, Expression? user)
    {
        int register = 0;
        while (register < held.Length && held[register] is not null)
            register++;
        if (register == held.Length)
            register = Vacate(user);
        held[register] = value;
        names[value.Id] = Expression.Register(register, value.Width);
        return register;
    }

    private int Vacate(Expression? user)
    {
        int victim = 0;
        long farthest = long.MinValue;
        for (int register = 0; register < held.Length; register++)
        {
            long distance = Distance(held[register]!, user);
            if (distance > farthest)
                (victim, farthest) = (register, distance);
        }
        var value = held[victim]!;
        if (!isFixed(value) && copies[value.Id] is null)
            Spill(value);
        ReleaseRegister(value);
        return victim;
    }

    /// <summary>The value for which this is greatest is the one to give up.</summary>
    private long Distance(Expression value, Expression? user)
    {
        if (user?.TimesTaking(value) > 0)
            return -1;

        // A constant costs nothing to give up: the instruction that next needs it can read it from memory.
        return NextUse(value) + (value.Operation == Operation.Constant ? (long)Never : 0);
    }

    private void Spill(Expression value)
    {
        var address = spills.Take();
        int width = value.Width;
        var source = names[value.Id]!;
        code.Add(new(Instruction.NoRegister, new(Operation.Store, width, source) { Address = address, Count = width }));
        copies[value.Id] = new(Operation.Load, width) { Address = address, Count = width };
    }
}
