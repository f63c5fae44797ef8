using Twiddle.Code;

namespace Twiddle.Kernels;

/// <summary>
/// Gives a scheduled block's values their registers. When none is free, the value that is needed last makes room (Belady 1966).
/// The JIT's own allocator looks less far ahead, and spills to a stack that is not aligned for vectors.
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
    private int firstStore;
    private bool takesOnlyScalars;

    private RegisterAllocator(int registers, int size, Func<Expression, bool> isFixed, SpillArea spills) =>
        (held, uses, copies, this.isFixed, this.spills) = (new Expression?[registers], new Queue<int>?[size], new Expression?[size], isFixed, spills);

    public static Block Allocate(List<Expression> schedule, int size, Machine machine, Func<Expression, bool> isFixed, SpillArea spills)
    {
        var allocator = new RegisterAllocator(machine.Registers, size, isFixed, spills) { firstStore = schedule.FindIndex(node => node.Operation == Operation.Store) };
        allocator.takesOnlyScalars = machine.HasStridedAccess;
        for (int time = 0; time < schedule.Count; time++)
        {
            foreach (var operand in schedule[time].Operands)
                (allocator.uses[operand.Id] ??= new()).Enqueue(time);
        }
        schedule.ForEach(allocator.Place);
        return new([.. allocator.code]);
    }

    private int NextUse(Expression value) => uses[value.Id] is { Count: > 0 } times ? times.Peek() : Never;

    private void Place(Expression node)
    {
        // Data that is used once, before anything can overwrite it, is read by the instruction that uses it.
        if (node.Operands.Length == 0 && uses[node.Id]!.Count == 1 && NextUse(node) <= firstStore)
        {
            copies[node.Id] = node;
            return;
        }
        foreach (var operand in node.Operands)
            uses[operand.Id]!.Dequeue();
        var operands = new Expression[node.Operands.Length];
        bool canReadMemory = node.Operation != Operation.Store;
        for (int i = operands.Length - 1; i >= 0; i--)
        {
            var operand = node.Operands[i];
            int register = Array.IndexOf(held, operand);
            var copy = copies[operand.Id] ?? operand;
            if (register < 0 && canReadMemory && (takesOnlyScalars
                ? copy.Operation is Operation.Broadcast or Operation.Constant
                : copy.Operation is Operation.Load or Operation.Constant && !IsWorthKeeping(operand, node)))
            {
                (operands[i], canReadMemory) = (copy, false);
                continue;
            }
            if (register < 0)
            {
                held[register = Vacate(node.Operands)] = operand;
                code.Add(new(register, copy));
            }
            operands[i] = Expression.Register(register, operand.Width);
        }
        var dead = Array.FindAll(node.Operands, operand => NextUse(operand) == Never);
        Array.ForEach(dead, ReleaseRegister);
        int result = node.Operation == Operation.Store ? -1 : Vacate([]);

        // Only now: making room for the result may spill, and must not take a slot that this instruction has yet to read.
        Array.ForEach(dead, ReleaseCopy);
        code.Add(new(result, node.With(operands)));
        if (result >= 0)
            held[result] = node;
    }

    /// <summary>Whether a value in memory is used again, and can wait in a register that nothing needs sooner.</summary>
    private bool IsWorthKeeping(Expression value, Expression user) =>
        NextUse(value) != Never && (held.AsSpan().Count((Expression?)null) > 1 || (!isFixed(value) && Array.Exists(held, other => other is not null
            && !user.Operands.Contains(other) && NextUse(other) > NextUse(value))));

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

    private int Vacate(Expression[] needed)
    {
        int victim = Array.IndexOf(held, null);
        if (victim >= 0)
            return victim;

        // A constant costs nothing to give up: the instruction that next needs it can read it from memory.
        long Distance(Expression value) => needed.Contains(value) ? -1 : NextUse(value) + (value.Operation == Operation.Constant ? (long)Never : 0);
        victim = 0;
        for (int register = 1; register < held.Length; register++)
            victim = Distance(held[register]!) > Distance(held[victim]!) ? register : victim;
        var value = held[victim]!;
        if (!isFixed(value) && copies[value.Id] is null)
        {
            var address = spills.Take();
            code.Add(new(-1, new(Operation.Store, value.Width, Expression.Register(victim, value.Width)) { Address = address, Count = value.Width }));
            copies[value.Id] = new(Operation.Load, value.Width) { Address = address, Count = value.Width };
        }
        return victim;
    }
}

/// <summary>Aligned room, in a thread's own scratch, for the values that do not fit in registers.</summary>
internal sealed class SpillArea(Streams streams, long start, int width)
{
    private readonly Stack<Address> free = [];
    private int stream = -1;

    /// <summary>Where the area ends in its region, in scalars.</summary>
    public long End { get; private set; } = start;

    public Address Take()
    {
        if (free.TryPop(out var address))
            return address;
        if (stream < 0)
            streams.Paths[stream = streams.Open(Region.Local)].Start = End;
        End += width;
        return new(stream, End - width - streams.Paths[stream].Start);
    }

    public void Free(Address address) => free.Push(address);
}
