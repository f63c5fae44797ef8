using Twiddle.Code;

namespace Twiddle.Kernels;

/// <summary>
/// A depth-first order is one chain after another, and fills the processor's queue with operations that wait. This
/// moves later operations forward into those waits, as far as there are registers for their results. Time is counted in
/// operations started.
/// </summary>
internal sealed class LatencyHiding
{
    /// <summary>How many operations ahead it looks for one that can start.</summary>
    private const int Window = 24;

    private const int StartedPerCycle = 4;
    private const int Unscheduled = int.MaxValue;

    // In cycles. A load counts as none, since the processor starts it early.
    private const int ShuffleLatency = 1;
    private const int ArithmeticLatency = 3;
    private const int FusedLatency = 4;

    private readonly List<Expression> order;
    private readonly int[] usesLeft;
    private readonly int[] readyAt;
    private readonly bool[] isFixed;
    private int loadsLeft;

    private LatencyHiding(List<Expression> order, int size, Func<Expression, bool> isFixedValue)
    {
        this.order = order;
        usesLeft = new int[size];
        readyAt = new int[size];
        isFixed = new bool[size];
        foreach (var node in order)
        {
            readyAt[node.Id] = Unscheduled;
            if (node.IsLeaf)
                loadsLeft++;
            foreach (var operand in node.Operands)
                isFixed[operand.Id] = isFixedValue(operand);
        }
    }

    /// <summary>Reorders a schedule in place, letting at most some values be live where it moves anything.</summary>
    public static void Reorder(List<Expression> order, int size, int mostLive, Func<Expression, bool> isFixed) =>
        new LatencyHiding(order, size, isFixed).Run(mostLive);

    private static int Latency(Expression node) => node.Operation switch
    {
        Operation.Load or Operation.Broadcast => 0,
        Operation.Shuffle => ShuffleLatency,
        _ => node.IsFused ? FusedLatency : ArithmeticLatency,
    };

    private void Run(int mostLive)
    {
        int[] live = LiveCounts();
        CountAllUses();
        for (int next = 0, time = 0; next < order.Count; next++, time++)
        {
            int soonest = Soonest(next, time, live, mostLive);
            var chosen = order[soonest];
            MoveForward(soonest, next, live);
            time = Math.Max(time, Start(chosen));
            readyAt[chosen.Id] = time + StartedPerCycle * Latency(chosen);
            if (chosen.IsLeaf)
                loadsLeft--;
            CountUses(chosen, -1);
        }
    }

    /// <summary>How many values are live before each operation of the order as it stands.</summary>
    private int[] LiveCounts()
    {
        int[] live = new int[order.Count + 1];
        CountAllUses();
        for (int i = 0; i < order.Count; i++)
        {
            live[i + 1] = live[i] + Growth(order[i]);
            CountUses(order[i], -1);
        }
        return live;
    }

    /// <summary>The place of the operation that can start soonest, of those that there are registers for.</summary>
    private int Soonest(int next, int time, int[] live, int mostLive)
    {
        int best = next;
        int start = Start(order[next]);
        int peak = 0;
        for (int other = next + 1; other < Math.Min(order.Count, next + Window) && start > time; other++)
        {
            peak = Math.Max(peak, live[other]);
            int otherStart = Start(order[other]);
            if (otherStart < start && (peak < mostLive || Growth(order[other]) <= 0))
            {
                best = other;
                start = otherStart;
            }
        }
        return best;
    }

    private void MoveForward(int from, int to, int[] live)
    {
        var moved = order[from];
        int growth = Growth(moved);
        for (int i = from; i > to; i--)
        {
            order[i] = order[i - 1];
            live[i + 1] = live[i] + growth;
        }
        order[to] = moved;
        live[to + 1] = live[to] + growth;
    }

    private void CountAllUses()
    {
        foreach (var node in order)
            CountUses(node, 1);
    }

    private void CountUses(Expression node, int step)
    {
        foreach (var operand in node.Operands)
            usesLeft[operand.Id] += step;
    }

    /// <summary>When an operation could start. No store comes before the last load.</summary>
    private int Start(Expression node)
    {
        int start = 0;
        foreach (var operand in node.Operands)
            start = Math.Max(start, readyAt[operand.Id]);
        return node.Operation == Operation.Store && loadsLeft > 0 ? Unscheduled : start;
    }

    /// <summary>How many more values are live after an operation than before it.</summary>
    private int Growth(Expression node)
    {
        int growth = node.Operation == Operation.Store ? 0 : 1;
        foreach (var operand in node.Operands)
        {
            if (!isFixed[operand.Id] && usesLeft[operand.Id] == 1)
                growth--;
        }
        return growth;
    }
}
