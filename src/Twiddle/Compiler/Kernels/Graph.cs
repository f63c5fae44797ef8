using Twiddle.Code;

namespace Twiddle.Kernels;

/// <summary>The expressions of one block. An expression that is asked for twice is made once.</summary>
internal sealed class Graph(Target target) : IEqualityComparer<Expression>
{
    private Dictionary<Expression, Expression>? known;

    public Target Target => target;

    public int Size => Known.Count;

    private Dictionary<Expression, Expression> Known => known ??= new(this);

    public Expression Make(Operation operation, params Expression[] operands)
    {
        if (operation is Operation.Add or Operation.Multiply && operands[0].Id > operands[1].Id)
            operands = [operands[1], operands[0]];
        int width = operands[0].Width;
        if (operation is Operation.LowerHalf or Operation.UpperHalf && operands[0].Operation == Operation.Concatenate)
            return operands[0].Operands[operation == Operation.LowerHalf ? 0 : 1];
        if (operation == Operation.Concatenate && width == target.GranuleLanes && Array.TrueForAll(operands, IsHalf))
            return JoinHalves(operands[0], operands[1]);
        int resultWidth = operation switch
        {
            Operation.Concatenate => 2 * width,
            Operation.LowerHalf or Operation.UpperHalf => width / 2,
            _ => width,
        };
        return Share(new(operation, resultWidth, operands));
    }

    public bool Has(Operation operation, params Expression[] operands) =>
        Known.ContainsKey(new(operation, operands[0].Width, operands));

    /// <summary>A constant with one value in its even lanes and another in its odd ones.</summary>
    public Expression Constant(int width, double even, double odd)
    {
        double[] values = new double[width];
        for (int i = 0; i < width; i++)
            values[i] = i % 2 == 0 ? even : odd;
        return Share(new(Operation.Constant, width) { Values = values });
    }

    public Expression Load(Address address, int count, int width) =>
        Share(new(Operation.Load, width) { Address = address, Count = count });

    public Expression Broadcast(Address address, int width) =>
        width == 1 ? Load(address, 1, 1) : Share(new(Operation.Broadcast, width) { Address = address, Count = 1 });

    public Expression Store(Address address, int count, Expression value) =>
        Share(new(Operation.Store, value.Width, value) { Address = address, Count = count });

    /// <summary>
    /// Picks each lane from one vector, or from two laid end to end. Shuffles of one vector in a row become one.
    /// </summary>
    public Expression Shuffle(Func<int, int> source, params Expression[] operands)
    {
        if (operands is [{ Operation: Operation.Shuffle, Operands.Length: 1 } earlier])
            return PlainShuffle(lane => earlier.SourceLanes[source(lane)], earlier.Operands);
        var shuffle = PlainShuffle(source, operands);
        if (shuffle == operands[0])
            return shuffle;
        return GranuleTransposition.Rewrite(this, shuffle.SourceLanes, operands) ?? shuffle;
    }

    /// <summary>A shuffle just as it is asked for, unless it moves nothing.</summary>
    public Expression PlainShuffle(Func<int, int> source, params Expression[] operands)
    {
        int[] lanes = new int[operands[0].Width];
        bool movesNothing = true;
        for (int i = 0; i < lanes.Length; i++)
        {
            lanes[i] = source(i);
            movesNothing &= lanes[i] == i;
        }
        if (movesNothing)
            return operands[0];
        return Share(new(Operation.Shuffle, lanes.Length, operands) { SourceLanes = lanes });
    }

    /// <summary>Exchanges each even lane with the next.</summary>
    public Expression Swap(Expression value) => Shuffle(lane => lane ^ 1, value);

    bool IEqualityComparer<Expression>.Equals(Expression? a, Expression? b) =>
        a!.Operation == b!.Operation && a.Width == b.Width && a.Count == b.Count && a.Address == b.Address
        && a.Operands.AsSpan().SequenceEqual(b.Operands)
        && a.SourceLanes.AsSpan().SequenceEqual(b.SourceLanes)
        && a.Values.AsSpan().SequenceEqual(b.Values);

    int IEqualityComparer<Expression>.GetHashCode(Expression expression)
    {
        int ofValues = expression.Values.Length > 0 ? expression.Values[0].GetHashCode() : 0;
        ofValues += expression.SourceLanes.Length > 0 ? expression.SourceLanes[0] : 0;
        int hash = (int)expression.Operation + 31 * (expression.Address?.GetHashCode() ?? ofValues);
        foreach (var operand in expression.Operands)
            hash = 8191 * hash + operand.Id;
        return hash;
    }

    private static bool IsHalf(Expression value) => value.Operation is Operation.LowerHalf or Operation.UpperHalf;

    /// <summary>Halves of two vectors, laid end to end, are one shuffle of those vectors.</summary>
    private Expression JoinHalves(Expression low, Expression high)
    {
        int half = low.Width;
        int lowStart = low.Operation == Operation.UpperHalf ? half : 0;
        int highStart = 2 * half + (high.Operation == Operation.UpperHalf ? half : 0);
        return Shuffle(lane => (lane < half ? lowStart : highStart) + lane % half, low.Operands[0], high.Operands[0]);
    }

    private Expression Share(Expression expression)
    {
        if (Known.TryGetValue(expression, out var twin))
            return twin;
        expression.Id = Known.Count;
        Known.Add(expression, expression);
        return expression;
    }
}
