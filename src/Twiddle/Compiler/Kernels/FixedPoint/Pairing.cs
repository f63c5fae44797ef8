using Twiddle.Code;

namespace Twiddle.Kernels;

/// <summary>
/// Finds the instructions that make two scalars at once. Neighbours in memory always move as a pair. Where a pair fills
/// one register, its arithmetic is paired too, in the cheapest way that leads back from the stores to the loads. Each
/// scalar keeps its operations, and so its bits.
/// </summary>
internal sealed class Pairing
{
    private static readonly int[] Crossed = [1, 0];

    private readonly bool computesInPairs;
    private readonly Dictionary<Expression, Neighbours> neighbours = [];
    private readonly Dictionary<Expression, Expression> singles = [], duals = [];
    private readonly Dictionary<(Expression, Expression), Expression> pairs = [], direct = [];
    private readonly Dictionary<Expression, double> costs = [];
    private readonly Dictionary<Expression, Neighbours> contents = [];

    /// <summary>What the stores that are settled compute, and in which of their pairs each scalar lies.</summary>
    private readonly HashSet<Expression> settled = [];
    private readonly Dictionary<Expression, (Expression Pair, int Lane)> lanes = [];
    private readonly Expression zero = new(Operation.Constant, 1) { Values = [0] };

    private Pairing(List<Expression> stores, bool computesInPairs)
    {
        this.computesInPairs = computesInPairs;
        var accesses = Dataflow.NodesOf(stores).Where(node => node.Address is not null);
        foreach (var run in accesses.GroupBy(access => (access.Operation, access.Address! with { Offset = 0 })))
        {
            Expression[] sorted = [.. run.OrderBy(access => access.Address!.Offset)];
            foreach (var (lower, upper) in sorted.Zip(sorted.Skip(1)))
            {
                if (!neighbours.ContainsKey(lower) && upper.Address == lower.Address! + 1)
                    neighbours[lower] = neighbours[upper] = new(lower, upper);
            }
        }
    }

    /// <summary>The same stores, two at a time where they can be.</summary>
    public static List<Expression> Apply(List<Expression> stores, bool computesInPairs)
    {
        var pairing = new Pairing(stores, computesInPairs);
        if (!computesInPairs)
            return [.. stores.Select(pairing.Store).OfType<Expression>()];

        // Those that pair most easily are settled first, and the others can pick lanes from what they compute.
        var easiestFirst = stores.Where(store => pairing.Store(store) is not null)
            .OrderBy(store => pairing.CostOf(pairing.Store(store)!)).ToList();
        var paired = easiestFirst.ToDictionary(store => store, store => pairing.Settle(pairing.Store(store)!));
        return [.. stores.Where(paired.ContainsKey).Select(store => paired[store])];
    }

    private static Expression Make(Operation operation, int[] lanes, params Expression[] operands) =>
        new(operation, 2, operands) { SourceLanes = lanes };

    private static Expression Widened(Expression access, params Expression[] operands) =>
        new(access.Operation, 2, operands) { Address = access.Address, Count = 2, Bits = access.Bits };

    private static bool IsHalved(Expression sum) => sum.Operation is Operation.HalvedSum or Operation.HalvedDifference;

    private static bool IsSum(Expression node) =>
        IsHalved(node) || node.Operation is Operation.SaturatedSum or Operation.SaturatedDifference;

    private static bool IsDual(Expression node) => node.Operation is Operation.DualSum or Operation.DualDifference;

    private static (Expression First, Expression Second)[] OrdersOf(Expression sum) =>
        sum.Operation is Operation.HalvedSum or Operation.SaturatedSum
            ? [(sum.Operands[0], sum.Operands[1]), (sum.Operands[1], sum.Operands[0])]
            : [(sum.Operands[0], sum.Operands[1])];

    /// <summary>Null for the upper of two neighbours.</summary>
    private Expression? Store(Expression store)
    {
        if (!neighbours.TryGetValue(store, out var both))
            return Single(store);
        return store == both.Lower ? Widened(store, Pair(store.Operands[0], both.Upper.Operands[0])) : null;
    }

    /// <summary>From now on what a store computes costs nothing, so every other choice is made afresh.</summary>
    private Expression Settle(Expression store)
    {
        foreach (var node in Dataflow.NodesOf([store]).Where(settled.Add))
        {
            if (!contents.TryGetValue(node, out var both))
                continue;
            lanes.TryAdd(both.Lower, (node, 0));
            lanes.TryAdd(both.Upper, (node, 1));
        }
        void Forget<TKey>(Dictionary<TKey, Expression> choices) where TKey : notnull
        {
            foreach (var choice in choices.Where(choice => !settled.Contains(choice.Value)))
                choices.Remove(choice.Key);
        }

        Forget(singles);
        Forget(duals);
        Forget(pairs);
        Forget(direct);
        costs.Clear();
        return store;
    }

    private Expression Single(Expression node)
    {
        if (singles.TryGetValue(node, out var known))
            return known;
        if (!computesInPairs && neighbours.TryGetValue(node, out var both))
            lanes[node] = (Pair(both.Lower, both.Upper), node == both.Lower ? 0 : 1);
        if (node.Operation != Operation.Constant && lanes.TryGetValue(node, out var place))
            return singles[node] = new(place.Lane == 0 ? Operation.LowerHalf : Operation.UpperHalf, 1, place.Pair);
        return singles[node] = node.IsLeaf ? node : node.With(Array.ConvertAll(node.Operands, Single));
    }

    private Expression Pair(Expression lower, Expression upper)
    {
        if (pairs.TryGetValue((lower, upper), out var known))
            return known;
        if (!computesInPairs && Direct(lower, upper) is { } load)
            return load;
        Expression?[] ways =
        [
            Direct(lower, upper),
            computesInPairs && Direct(upper, lower) is { } other ? Make(Operation.Shuffle, Crossed, other) : null,
            computesInPairs && lanes.TryGetValue(lower, out var low) && lanes.TryGetValue(upper, out var high)
                ? Make(Operation.Shuffle, [low.Lane, 2 + high.Lane], low.Pair, high.Pair)
                : null,
            Make(Operation.Concatenate, [], Single(lower), Single(upper)),
        ];
        var best = pairs[(lower, upper)] = ways.OfType<Expression>().MinBy(CostOf)!;
        contents[best] = new(lower, upper);
        return best;
    }

    /// <summary>The pair as the result of an instruction on pairs; null if there is none for it.</summary>
    private Expression? Direct(Expression lower, Expression upper)
    {
        if (direct.TryGetValue((lower, upper), out var known))
            return known;
        var pair = (lower.Operation, upper.Operation) switch
        {
            (Operation.Load, _) when neighbours.GetValueOrDefault(lower) == new Neighbours(lower, upper) =>
                Widened(lower),
            _ when !computesInPairs => null,
            (Operation.Constant, Operation.Constant) =>
                new(Operation.Constant, 2) { Values = [lower.Values[0], upper.Values[0]] },
            (Operation.Lift, Operation.Lift) => Make(Operation.Lift, [], Pair(lower.Operands[0], upper.Operands[0])),
            (Operation.HighProduct, Operation.HighProduct) => Products(
                new(Operation.DualSum, 1, [.. lower.Operands, upper.Operands[0], zero]),
                new(Operation.DualSum, 1, [lower.Operands[0], zero, .. upper.Operands])),
            _ when IsDual(lower) && IsDual(upper) => Products(lower, upper),
            _ when IsSum(lower) && IsSum(upper) && IsHalved(lower) == IsHalved(upper) => Sums(lower, upper),
            _ => null,
        };
        if (pair is null)
            return null;
        contents[pair] = new(lower, upper);
        return direct[(lower, upper)] = pair;
    }

    /// <summary>Lanes with opposite signs take their second operands crossed.</summary>
    private Expression Sums(Expression lower, Expression upper)
    {
        var ways =
            from low in OrdersOf(lower)
            from high in OrdersOf(upper)
            let first = Pair(low.First, high.First)
            select lower.Operation == upper.Operation
                ? Make(lower.Operation, [], first, Pair(low.Second, high.Second))
                : Make(lower.Operation, Crossed, first, Pair(high.Second, low.Second));
        return ways.MinBy(CostOf)!;
    }

    /// <summary>
    /// Two results of one complex product are likely to be wanted together again, and others are not.
    /// </summary>
    private Expression Products(Expression lower, Expression upper)
    {
        var (low, high) = (Dual(lower), Dual(upper));
        var result = Make(Operation.Shuffle, [1, 3], low, high);
        costs[result] = CostOf(result) - low.Operands.Intersect(high.Operands).Sum(CostOf);
        return result;
    }

    /// <summary>A pair whose upper lane is a·b ± c·d.</summary>
    private Expression Dual(Expression node)
    {
        if (duals.TryGetValue(node, out var known))
            return known;
        var (a, b, c, d) = (node.Operands[0], node.Operands[1], node.Operands[2], node.Operands[3]);
        Expression[] ways =
        [
            Make(node.Operation, [], Pair(a, c), Pair(b, d)),
            Make(node.Operation, Crossed, Pair(a, c), Pair(d, b)),
            Make(node.Operation, Crossed, Pair(b, d), Pair(c, a)),
            .. node.Operation == Operation.DualSum
                ? [Make(node.Operation, [], Pair(c, a), Pair(d, b))]
                : (Expression[])[],
        ];
        return duals[node] = ways.MinBy(CostOf)!;
    }

    /// <summary>The instructions that a value takes, as if it shared nothing but what is settled.</summary>
    private double CostOf(Expression node)
    {
        if (settled.Contains(node))
            return 0;
        return costs.TryGetValue(node, out double known) ? known : costs[node] = 1 + node.Operands.Sum(CostOf);
    }

    private sealed record Neighbours(Expression Lower, Expression Upper);
}
