namespace Twiddle.Lowering;

internal sealed record IndexTerm(Atom Atom, long Stride);

/// <summary>
/// A position as a function of the loop variables: Constant + Σ stride·atom. Permutations fold into addressing by
/// mapping one of these to another.
/// </summary>
internal sealed class Index
{
    private static readonly Index Zero = 0;

    private IndexTerm[] terms;

    private Index(long constant, IndexTerm[] terms)
    {
        Constant = constant;
        this.terms = terms;
    }

    public long Constant { get; }

    /// <summary>The terms, over the variables as they are split by now.</summary>
    public IndexTerm[] Terms
    {
        get
        {
            foreach (var term in terms)
            {
                if (term.Atom.IsSplit)
                    return terms = Unfold(terms);
            }
            return terms;
        }
    }

    public bool IsConstant => terms.Length == 0;

    public long Lowest => Extreme(sign: -1);

    public long Highest => Extreme(sign: 1);

    /// <summary>The value at the current values of the loop variables.</summary>
    public long Current
    {
        get
        {
            long value = Constant;
            foreach (var term in terms)
                value += term.Stride * term.Atom.Current;
            return value;
        }
    }

    public static implicit operator Index(long constant) => new(constant, []);

    public static implicit operator Index(Atom atom) => new(0, atom.Count == 1 ? [] : [new(atom, 1)]);

    public static Index operator *(Index index, long factor) => factor switch
    {
        0 => (Index)0,
        1 => index,
        _ => index.Times(factor),
    };

    public static Index operator +(Index a, long constant) => constant == 0 ? a : new(a.Constant + constant, a.terms);

    public static Index operator +(Index a, Index b)
    {
        if (b.IsConstant)
            return a + b.Constant;
        if (a.IsConstant)
            return b + a.Constant;
        var (first, second) = (a.Terms, b.Terms);
        var sum = new IndexTerm[first.Length + second.Length];
        int count = 0;
        foreach (var term in first)
        {
            long stride = term.Stride + b.StrideOf(term.Atom);
            if (stride != 0)
                sum[count++] = stride == term.Stride ? term : new(term.Atom, stride);
        }
        foreach (var term in second)
        {
            if (a.StrideOf(term.Atom) == 0)
                sum[count++] = term;
        }
        return new(a.Constant + b.Constant, count == sum.Length ? sum : sum[..count]);
    }

    /// <summary>
    /// Any function of this index, with values from 0 to count - 1. Functions with equal names must be equal.
    /// </summary>
    public Index Through(Func<long, long> function, long count, object? name = null) =>
        IsConstant ? (Index)function(Constant) : new Lookup(count, function, this, name);

    /// <summary>
    /// The quotient and the remainder. It splits loops where that keeps them strided, and otherwise looks them up.
    /// </summary>
    public (Index Quotient, Index Remainder) DivRem(long divisor)
    {
        if (divisor == 1)
            return (this, Zero);
        foreach (var (atom, stride) in Terms)
        {
            long steps = divisor / Math.Abs(stride);
            bool passesDivisor = divisor % stride == 0 && steps > 1 && atom.Count > steps;
            if (atom is LoopVariable variable && passesDivisor && atom.Count % steps == 0)
                variable.Split(steps);
        }
        var (quotient, rest) = Separate(divisor);
        long carry = (rest.Lowest - Integers.Mod(rest.Lowest, divisor)) / divisor;
        quotient += carry;
        rest += -carry * divisor;
        return rest.Highest < divisor ? (quotient, rest) : LookUpDigits(quotient, rest, divisor);
    }

    public long StrideOf(Atom atom)
    {
        foreach (var term in Terms)
        {
            if (term.Atom == atom)
                return term.Stride;
        }
        return 0;
    }

    /// <summary>Whether a step of the outer loop goes on from where the inner one ends.</summary>
    public bool RunsOn(LoopVariable inner, LoopVariable outer) => StrideOf(outer) == StrideOf(inner) * inner.Count;

    /// <summary>Whether the two differ by a constant at most.</summary>
    public bool MovesWith(Index other)
    {
        foreach (var term in Terms)
        {
            if (other.StrideOf(term.Atom) != term.Stride)
                return false;
        }
        return Terms.Length == other.Terms.Length;
    }

    public bool IsSameAs(Index other) => Constant == other.Constant && (MovesWith(other) || IsLookedUpLike(other));

    /// <summary>The part of this index that needs a table.</summary>
    public Index LookedUp
    {
        get
        {
            foreach (var term in terms)
            {
                if (term.Atom is Lookup)
                    return new(0, Array.FindAll(terms, other => other.Atom is Lookup));
            }
            return Zero;
        }
    }

    /// <summary>Whether a loop moves this index in a way that no stride can express.</summary>
    public bool IsLookedUpBy(LoopVariable loop)
    {
        if (LookedUp.IsConstant)
            return false;
        var variables = new List<LoopVariable>();
        LookedUp.CollectVariables(variables);
        return variables.Contains(loop);
    }

    /// <summary>This index over one loop that does the work of two nested ones.</summary>
    public Index Merge(LoopVariable outer, LoopVariable inner, LoopVariable merged)
    {
        var kept = Array.FindAll(Terms, term => term.Atom != outer);
        return new(Constant, Array.ConvertAll(kept, term => term.Atom == inner ? new(merged, term.Stride) : term));
    }

    public void CollectVariables(List<LoopVariable> variables)
    {
        foreach (var term in Terms)
            term.Atom.CollectVariables(variables);
    }

    private static IndexTerm[] Unfold(IndexTerm[] terms)
    {
        for (int i = 0; i < terms.Length; i++)
        {
            while (terms[i].Atom is LoopVariable { High: { } high, Low: { } low })
            {
                long stride = terms[i].Stride;
                terms = [.. terms[..i], new(high, stride * low.Count), new(low, stride), .. terms[(i + 1)..]];
            }
        }
        return terms;
    }

    private static (Index Quotient, Index Remainder) LookUpDigits(Index quotient, Index rest, long divisor) =>
        (quotient + rest.Through(value => value / divisor, rest.Highest / divisor + 1, ('/', divisor)),
            rest.Through(value => value % divisor, divisor, ('%', divisor)));

    /// <summary>The terms whose strides are multiples of a divisor, divided by it; and all the rest.</summary>
    private (Index Multiples, Index Others) Separate(long divisor)
    {
        var all = Terms;
        int count = 0;
        foreach (var term in all)
            count += term.Stride % divisor == 0 ? 1 : 0;
        if (count == 0)
            return (Zero, this);
        var multiples = new IndexTerm[count];
        var others = new IndexTerm[all.Length - count];
        for (int i = 0, taken = 0; i < all.Length; i++)
        {
            if (all[i].Stride % divisor == 0)
                multiples[taken++] = new(all[i].Atom, all[i].Stride / divisor);
            else
                others[i - taken] = all[i];
        }
        return (new(0, multiples), new(Constant, others));
    }

    private Index Times(long factor)
    {
        var all = Terms;
        var scaled = new IndexTerm[all.Length];
        for (int i = 0; i < scaled.Length; i++)
            scaled[i] = new(all[i].Atom, all[i].Stride * factor);
        return new(Constant * factor, scaled);
    }

    /// <summary>Two folds of one permutation make atoms of their own, but in the same order.</summary>
    private bool IsLookedUpLike(Index other)
    {
        var (mine, theirs) = (Terms, other.Terms);
        if (mine.Length != theirs.Length)
            return false;
        for (int i = 0; i < mine.Length; i++)
        {
            bool isSameAtom = mine[i].Atom == theirs[i].Atom
                || (mine[i].Atom is Lookup lookup && lookup.IsSameAs(theirs[i].Atom));
            if (!isSameAtom || mine[i].Stride != theirs[i].Stride)
                return false;
        }
        return true;
    }

    private long Extreme(int sign)
    {
        long value = Constant;
        foreach (var (atom, stride) in terms)
            value += Math.Sign(stride) == sign ? stride * (atom.Count - 1) : 0;
        return value;
    }
}
