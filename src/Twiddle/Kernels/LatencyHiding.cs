using Twiddle.Code;

namespace Twiddle.Kernels;

/// <summary>
/// A depth-first order is one chain after another, and fills the processor's queue with operations that wait. This moves later
/// operations forward into those waits, as far as there are registers for their results. Time is counted in operations started.
/// </summary>
internal sealed class LatencyHiding
{
    private const int Window = 24, StartedPerCycle = 4, Unscheduled = int.MaxValue;

    private readonly List<Expression> order;
    private readonly int[] usesLeft;
    private readonly int[] readyAt;
    private readonly bool[] isFixed;
    private int loadsLeft;

    private LatencyHiding(List<Expression> order, int size, Func<Expression, bool> isFixedValue)
    {
        (this.order, usesLeft, readyAt, isFixed) = (order, new int[size], new int[size], new bool[size]);
        foreach (var node in order)
        {
            readyAt[node.Id] = Unscheduled;
            loadsLeft += node.Operands.Length == 0 ? 1 : 0;
            foreach (var operand in node.Operands)
                isFixed[operand.Id] = isFixedValue(operand);
        }
    }

    /// <summary>Reorders a schedule in place, letting at most some values be live where it moves anything.</summary>
    public static void Reorder(List<Expression> order, int size, int mostLive, Func<Expression, bool> isFixed) => new LatencyHiding(order, size, isFixed).Run(mostLive);

    private static int Latency(Expression node) => node.Operation switch
    {
        Operation.Load or Operation.Broadcast => 0,
        Operation.Shuffle => 1,
        >= Operation.MultiplyAdd and <= Operation.AlternatingMultiplyAdd => 4,
        _ => 3,
    };

    private void Run(int mostLive)
    {
        // How many values are live before each operation of the order as it stands.
        int[] live = new int[order.Count + 1];
        order.ForEach(node => CountUses(node, 1));
        for (int i = 0; i < order.Count; CountUses(order[i++], -1))
            live[i + 1] = live[i] + Growth(order[i]);
        order.ForEach(node => CountUses(node, 1));

        for (int next = 0, time = 0; next < order.Count; next++, time++)
        {
            var (best, start, peak) = (next, Start(order[next]), 0);
            for (int other = next + 1; other < Math.Min(order.Count, next + Window) && start > time; other++)
            {
                peak = Math.Max(peak, live[other]);
                if (Start(order[other]) < start && (peak < mostLive || Growth(order[other]) <= 0))
                    (best, start) = (other, Start(order[other]));
            }
            var (chosen, growth) = (order[best], Growth(order[best]));
            for (int i = best; i > next; i--)
                (order[i], live[i + 1]) = (order[i - 1], live[i] + growth);
            (order[next], live[next + 1], time) = (chosen, live[next] + growth, Math.Max(time, start));
            readyAt[chosen.Id] = time + StartedPerCycle * Latency(chosen);
            loadsLeft -= chosen.Operands.Length == 0 ? 1 : 0;
            CountUses(chosen, -1);
        }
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
            growth -= !isFixed[operand.Id] && usesLeft[operand.Id] == 1 ? 1 : 0;
        return growth;
    }
}
