using Twiddle.Code;

namespace Twiddle.Kernels;

/// <summary>
/// Orders a block's graph so that few values are live at once. It works depth first from the stores, loads a value when
/// it is first needed, and at once does whatever needs no further register. No store comes before the last load of
/// data, so a block can run in place.
/// </summary>
internal sealed class Scheduler
{
    private readonly List<Expression> order, operations;
    private readonly List<Expression> dataLoads = [];
    private readonly Stack<Expression> path = [], candidates = [];
    private readonly Uses uses;
    private readonly int[] usesLeft;
    private readonly bool[] isDone;
    private readonly bool[] isFixed;
    private int loadsLeft;

    private Scheduler(List<Expression> stores, int size, Func<Expression, bool> isFixedValue)
    {
        order = new(size);
        operations = new(size);
        usesLeft = new int[size];
        isDone = new bool[size];
        isFixed = new bool[size];
        Survey(stores, isFixedValue);
        uses = new(operations, size);
    }

    /// <summary>
    /// The operations in order. Constants, and loads from tables, are left out: they can be had again at any time.
    /// </summary>
    public static List<Expression> Schedule(List<Expression> stores, int size, Func<Expression, bool> isFixed)
    {
        var scheduler = new Scheduler(stores, size, isFixed);
        foreach (var store in stores)
        {
            scheduler.Demand(store.Operands[0]);
            foreach (var load in scheduler.dataLoads)
                scheduler.Demand(load);
            scheduler.dataLoads.Clear();
            scheduler.Demand(store);
        }
        return scheduler.order;
    }

    private void Survey(List<Expression> stores, Func<Expression, bool> isFixedValue)
    {
        var waiting = new Stack<Expression>(stores);
        while (waiting.TryPop(out var node))
        {
            if (isFixedValue(node))
            {
                isDone[node.Id] = isFixed[node.Id] = true;
                continue;
            }
            operations.Add(node);
            if (node.IsLeaf)
                dataLoads.Add(node);
            foreach (var operand in node.Operands)
            {
                if (usesLeft[operand.Id]++ == 0)
                    waiting.Push(operand);
            }
        }
        dataLoads.Sort((a, b) => a.Id.CompareTo(b.Id));
        loadsLeft = dataLoads.Count;
    }

    private void Demand(Expression goal)
    {
        path.Push(goal);
        while (path.TryPeek(out var node))
        {
            if (isDone[node.Id])
                path.Pop();
            else if (NextOperand(node) is { } next)
                path.Push(next);
            else
                EmitWithFollowers(path.Pop());
        }
    }

    /// <summary>The operand to compute next; null if all are done.</summary>
    private Expression? NextOperand(Expression node)
    {
        Expression? next = null;
        foreach (var operand in node.Operands)
        {
            if (!isDone[operand.Id] && (next is null || GoesBefore(operand, next)))
                next = operand;
        }
        return next;
    }

    /// <summary>Operands that take work go first, so that a plain load is not kept waiting in a register.</summary>
    private static bool GoesBefore(Expression operand, Expression other) =>
        !operand.IsLeaf && (other.IsLeaf || operand.Id < other.Id);

    private void EmitWithFollowers(Expression first)
    {
        Emit(first);
        while (candidates.TryPop(out var node))
        {
            if (IsReady(node) && NeedsNoFurtherRegister(node))
                Emit(node);
        }
    }

    private void Emit(Expression node)
    {
        isDone[node.Id] = true;
        order.Add(node);
        if (node.IsLeaf)
            loadsLeft--;
        ConsiderUsersOf(node);
        foreach (var operand in node.Operands)
        {
            if (--usesLeft[operand.Id] is 1 or 2 && !isFixed[operand.Id])
                ConsiderUsersOf(operand);
        }
    }

    private void ConsiderUsersOf(Expression value)
    {
        foreach (int place in uses.Of(value))
            candidates.Push(operations[place]);
    }

    private bool IsReady(Expression node) =>
        !isDone[node.Id] && NextOperand(node) is null && (node.Operation != Operation.Store || loadsLeft == 0);

    private bool NeedsNoFurtherRegister(Expression node) =>
        node.Operation == Operation.Store || IsLastUseOfAny(node) || CompletesButterfly(node);

    private bool IsLastUseOfAny(Expression node)
    {
        foreach (var operand in node.Operands)
        {
            if (!isFixed[operand.Id] && usesLeft[operand.Id] == node.TimesTaking(operand))
                return true;
        }
        return false;
    }

    /// <summary>Whether this operation and one other are all that is left to do with two values.</summary>
    private bool CompletesButterfly(Expression node)
    {
        Expression? first = null;
        foreach (var operand in node.Operands)
        {
            if (isFixed[operand.Id] || usesLeft[operand.Id] != 2)
                continue;
            if (first is not null)
                return HaveOtherReadyUser(first, operand, node);
            first = operand;
        }
        return false;
    }

    private bool HaveOtherReadyUser(Expression first, Expression second, Expression user)
    {
        foreach (int place in uses.Of(first))
        {
            var other = operations[place];
            if (other != user && IsReady(other) && other.TimesTaking(second) > 0)
                return true;
        }
        return false;
    }
}
