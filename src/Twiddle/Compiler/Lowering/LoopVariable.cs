namespace Twiddle.Lowering;

/// <summary>Something that takes the values 0 to Count - 1 as the loops run.</summary>
internal abstract class Atom(long count)
{
    public long Count => count;

    /// <summary>Whether two other atoms have taken its place.</summary>
    public bool IsSplit { get; protected set; }

    /// <summary>The value at the current values of the loop variables. Only the making of tables sets those.</summary>
    public abstract long Current { get; }

    public abstract void CollectVariables(List<LoopVariable> variables);
}

/// <summary>
/// The counter of a loop. A permutation that treats its digits differently splits it into two nested loops.
/// </summary>
internal sealed class LoopVariable(long count) : Atom(count)
{
    public LoopVariable? High { get; private set; }

    public LoopVariable? Low { get; private set; }

    public long Value { get; set; }

    public override long Current => High is null ? Value : High.Current * Low!.Count + Low.Current;

    /// <summary>How often the body of some nested loops runs.</summary>
    public static long IterationsOf(IEnumerable<LoopVariable> loops)
    {
        long iterations = 1;
        foreach (var loop in loops)
            iterations *= loop.Count;
        return iterations;
    }

    public void Split(long lowCount)
    {
        High = new(Count / lowCount);
        Low = new(lowCount);
        IsSplit = true;
    }

    /// <summary>Adds the variables that this one has been split into, slowest first.</summary>
    public override void CollectVariables(List<LoopVariable> variables)
    {
        High?.CollectVariables(variables);
        Low?.CollectVariables(variables);
        if (High is null && Count > 1 && !variables.Contains(this))
            variables.Add(this);
    }
}

/// <summary>A function of an index that no strides can express. It becomes a table.</summary>
internal sealed class Lookup(long count, Func<long, long> function, Index argument, object? name = null) : Atom(count)
{
    /// <summary>
    /// What stands for the function when two lookups are compared; null for one that equals no other.
    /// </summary>
    private object? Name => name;

    private Index Argument => argument;

    public override long Current => function(argument.Current);

    /// <summary>Whether another atom is the same function of the same index.</summary>
    public bool IsSameAs(Atom other) =>
        name is not null && other is Lookup twin && argument.IsSameAs(twin.Argument) && name.Equals(twin.Name);

    public override void CollectVariables(List<LoopVariable> variables) => argument.CollectVariables(variables);

    /// <summary>The same function of a changed argument.</summary>
    public Lookup Of(Func<Index, Index> change) => new(Count, function, change(argument));
}
