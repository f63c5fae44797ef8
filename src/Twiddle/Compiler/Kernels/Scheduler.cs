using Twiddle.Code;

namespace Twiddle.Kernels;

/// <summary>
/// Orders a block's graph so that few values are live at once. It works depth first from the stores, loads a value when
/// it is first needed, and at once does whatever needs no further register. No store comes before the last load of
/// data, so a block can run in place.
/// </summary>
internal sealed class Scheduler
{
    private readonly List<Expression> order = [];
    private readonly List<Expression> dataLoads = [];
    private readonly List<Expression>?[] users;
    private readonly int[] usesLeft;
    private readonly bool[] isDone;
    private readonly bool[] isFixed;
    private int loadsLeft;

    private Scheduler(int size)
    {
        users = new List<Expression>?[size];
        usesLeft = new int[size];
        isDone = new bool[size];
        isFixed = new bool[size];
    }

    /// <summary>
    /// The operations in order. Constants, and loads from tables, are left out: they can be had again at any time.
    /// </summary>
    public static List<Expression> Schedule(List<Expression> stores, int size, Func<Expression, bool> isFixed)
    {
        var scheduler = new Scheduler(size);
        scheduler.Survey(stores, isFixed);
        foreach (var store in stores)
        {
            scheduler.Demand(store.Operands[0]);
            scheduler.dataLoads.ForEach(scheduler.Demand);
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
            if (node.IsLeaf)
                dataLoads.Add(node);
            foreach (var operand in node.Operands)
            {
                if (usesLeft[operand.Id]++ == 0)
                    waiting.Push(operand);
                (users[operand.Id] ??= []).Add(node);
            }
        }
        dataLoads.Sort((a, b) => a.Id.CompareTo(b.Id));
        loadsLeft = dataLoads.Count;
    }

    private void Demand(Expression goal)
    {
        var path = new Stack<Expression>();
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
        var candidates = new Stack<Expression>();
        void Emit(Expression node)
        {
            isDone[node.Id] = true;
            order.Add(node);
            if (node.IsLeaf)
                loadsLeft--;
            users[node.Id]?.ForEach(candidates.Push);
            foreach (var operand in node.Operands)
            {
                if (--usesLeft[operand.Id] is 1 or 2 && !isFixed[operand.Id])
                    users[operand.Id]!.ForEach(candidates.Push);
            }
        }

        Emit(first);
        while (candidates.TryPop(out var node))
        {
            if (IsReady(node) && NeedsNoFurtherRegister(node))
                Emit(node);
        }
    }

    private bool IsReady(Expression node) =>
        !isDone[node.Id]
        && Array.TrueForAll(node.Operands, operand => isDone[operand.Id])
        && (node.Operation != Operation.Store || loadsLeft == 0);

    private bool NeedsNoFurtherRegister(Expression node) =>
        node.Operation == Operation.Store
        || Array.Exists(node.Operands, operand => IsLastUse(operand, node))
        || CompletesButterfly(node);

    private bool IsLastUse(Expression operand, Expression node) =>
        !isFixed[operand.Id] && usesLeft[operand.Id] == node.Operands.AsSpan().Count(operand);

    /// <summary>Whether this operation and one other are all that is left to do with two values.</summary>
    private bool CompletesButterfly(Expression node)
    {
        var shared = Array.FindAll(node.Operands, operand => !isFixed[operand.Id] && usesLeft[operand.Id] == 2);
        if (shared.Length < 2)
            return false;
        var usersOfFirst = users[shared[0].Id]!;
        return usersOfFirst.Exists(other => other != node && IsReady(other) && other.Operands.Contains(shared[1]));
    }
}
