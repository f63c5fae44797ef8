using Twiddle.Code;

namespace Twiddle.Kernels;

/// <summary>
/// Adds terms with the fewest operations. With FMA, s·a + t·b becomes s·(a + (t/s)·b) and the scale s stays owed, so
/// every multiplication by a constant lands in a fused instruction. Without it, only a common scale stays owed.
/// </summary>
internal sealed class Simplifier(Graph graph, int width)
{
    /// <summary>Scales that cancel to within this differ only by the rounding of double-double arithmetic.</summary>
    private const double Negligible = 1e-25;

    private const int AvxBits = 256;

    public Graph Graph => graph;

    public int Width => width;

    private bool HasFma => graph.Target.Machine.HasFma;

    /// <summary>
    /// AVX has an alternating sum, which does not reach the registers of AVX-512. Unlike an FMA with ±1, it needs no
    /// constant and overwrites no operand.
    /// </summary>
    private bool CanAlternate => graph.Target.Machine is { Family: InstructionFamily.X86, VectorBits: AvxBits };

    public Term? Add(Term? a, Term? b)
    {
        if (a is null || b is null)
            return a ?? b;
        if (Debt(b) < Debt(a))
            (a, b) = (b, a);
        var ratio = b.Scale / a.Scale;
        if (AreProportional(a, b))
        {
            var multiple = (a.NegatesEven == b.NegatesEven ? ratio : -ratio) + 1;
            return Math.Abs(multiple.High) > Negligible ? a * multiple : null;
        }
        if (!HasFma && ratio.High != 1)
            return Add(PayScale(a), PayScale(b));

        // The sum is taken in the lanes of a's node, so b comes to those.
        var other = a.IsSwapped == b.IsSwapped ? b.Node : graph.Swap(b.Node);
        bool negatesEven = a.NegatesEven != b.NegatesEven;
        bool negatesOdd = a.NegatesOdd != b.NegatesOdd;
        if (a.IsSwapped)
            (negatesEven, negatesOdd) = (negatesOdd, negatesEven);
        if (ratio.High == 1 && negatesEven == negatesOdd)
            return negatesEven ? Subtract(a, other) : a with { Node = graph.Make(Operation.Add, a.Node, other) };
        if (ratio.High == 1 && negatesEven && CanAlternate && !(a.NegatesEven && a.NegatesOdd))
            return a with { Node = graph.Make(Operation.AlternatingAdd, a.Node, other) };

        var constant = graph.Constant(width, ratio.High, negatesEven == negatesOdd ? ratio.High : -ratio.High);
        if (a.NegatesEven && negatesEven)
            return -(a with { Node = MultiplyAdd(other, constant, a.Node, Operation.MultiplySubtract) });
        var form = negatesEven ? Operation.NegatedMultiplyAdd : Operation.MultiplyAdd;
        return a with { Node = MultiplyAdd(other, constant, a.Node, form) };
    }

    /// <summary>One of the three signed forms of a·b + c, as one instruction where the machine has it.</summary>
    public Expression MultiplyAdd(Expression a, Expression b, Expression c, Operation form)
    {
        if (HasFma)
            return graph.Make(form, a, b, c);
        var product = graph.Make(Operation.Multiply, a, b);
        return form == Operation.NegatedMultiplyAdd
            ? graph.Make(Operation.Subtract, c, product)
            : graph.Make(form == Operation.MultiplyAdd ? Operation.Add : Operation.Subtract, product, c);
    }

    /// <summary>The value of a term, with all that it owes paid.</summary>
    public Expression Settle(Term? term)
    {
        if (term is null)
            return graph.Constant(width, 0, 0);
        if (term is { IsUnscaled: true, NegatesEven: true, NegatesOdd: true } && Negation(term.Node) is { } negation)
            term = (-term)! with { Node = negation };
        var node = term.IsSwapped ? graph.Swap(term.Node) : term.Node;
        return term is { IsUnscaled: true, NegatesEven: false, NegatesOdd: false }
            ? node
            : Times(node, term.EvenScale, term.OddScale);
    }

    public Term PayScale(Term term) =>
        term.IsUnscaled ? term : term with { Node = Times(term.Node, term.Scale.High, term.Scale.High), Scale = 1 };

    /// <summary>A sum owes what its first term owes, so the term that owes less goes first.</summary>
    private static int Debt(Term term) =>
        (term.IsUnscaled ? 0 : 8)
        + (term.IsSwapped ? 4 : 0)
        + (term.NegatesEven == term.NegatesOdd ? 0 : 2)
        + (term.NegatesEven ? 1 : 0);

    /// <summary>Whether one term is a real multiple of the other.</summary>
    private static bool AreProportional(Term a, Term b) =>
        a.Node == b.Node && a.IsSwapped == b.IsSwapped
        && (a.NegatesEven == b.NegatesEven) == (a.NegatesOdd == b.NegatesOdd);

    private Expression Times(Expression node, double even, double odd) =>
        graph.Make(Operation.Multiply, node, graph.Constant(width, even, odd));

    /// <summary>
    /// A term with something taken from its node. The reverse difference serves if it pays an owed sign, or else if it
    /// exists already.
    /// </summary>
    private Term? Subtract(Term term, Expression other)
    {
        bool isReversed = term.NegatesEven != graph.Has(Operation.Subtract, other, term.Node);
        return isReversed
            ? -(term with { Node = graph.Make(Operation.Subtract, other, term.Node) })
            : term with { Node = graph.Make(Operation.Subtract, term.Node, other) };
    }

    private Expression? Negation(Expression node) => node.Operation switch
    {
        Operation.Subtract => graph.Make(Operation.Subtract, node.Operands[1], node.Operands[0]),
        Operation.MultiplySubtract => graph.Make(Operation.NegatedMultiplyAdd, node.Operands),
        Operation.NegatedMultiplyAdd => graph.Make(Operation.MultiplySubtract, node.Operands),
        _ => null,
    };
}
