using System.Numerics;
using Twiddle.Code;
using Twiddle.Lowering;

namespace Twiddle.Kernels;

/// <summary>Real and imaginary parts alternate in the lanes of one term, as they do in the caller's memory.</summary>
internal sealed class InterleavedArithmetic(Simplifier simplifier, FactorTables tables) : Arithmetic(simplifier, tables)
{
    /// <summary>The arithmetic in which each of these vectors counts as one real number.</summary>
    public SplitArithmetic AsReals => new(Simplifier, Tables);

    /// <summary>The first term plus i times the second.</summary>
    public Value Join(Value parts) => Add(new(parts.First), TimesI(new(parts.Second)));

    public override Value Conjugate(Value value) =>
        value.First is { } term ? new(term with { NegatesOdd = !term.NegatesOdd }) : value;

    protected override Value TimesI(Value value)
    {
        if (value.First is not { } term)
            return value;
        return new(term with
        {
            IsSwapped = !term.IsSwapped,
            NegatesEven = !term.NegatesOdd,
            NegatesOdd = term.NegatesEven,
        });
    }

    protected override Value MultiplyFromTable(Value value, Factor[] layer)
    {
        // The term is a constant times its node, or times the node's conjugate. The constant goes into the table.
        var term = value.First!;
        var owed = term.IsSwapped ? new Complex(0, term.OddScale) : new Complex(term.EvenScale, 0);
        var (real, imaginary, isSigned) = Tables.Read(new(layer, owed, term.OwesConjugation));
        var crossed = Graph.Make(Operation.Multiply, Graph.Swap(term.Node), imaginary);
        var product = isSigned
            ? Simplifier.MultiplyAdd(term.Node, real, crossed, Operation.MultiplyAdd)
            : Graph.Make(Operation.AlternatingMultiplyAdd, term.Node, real, crossed);
        return new(new Term(product, 1, NegatesOdd: term.OwesConjugation));
    }

    protected override Value Weigh(Value value, Expression ofReal, Expression ofImaginary)
    {
        var term = value.First!;
        var node = term.IsSwapped ? Graph.Swap(term.Node) : term.Node;
        return new(term with { Node = Graph.Make(Operation.Multiply, node, ofReal), IsSwapped = false });
    }

    protected override Value MultiplyByOperand(Value value, Expression real, Expression imaginary, bool isConjugated)
    {
        // All that the term owes stays owed. If that includes a conjugation, conj(z)·w = conj(z·conj(w)).
        var term = value.First!;
        isConjugated ^= term.OwesConjugation;

        // With its parts exchanged, z·conj(w) is w times z with its parts exchanged.
        var node = isConjugated ? Graph.Swap(term.Node) : term.Node;
        var crossed = Graph.Make(Operation.Multiply, Graph.Swap(node), imaginary);
        var product = AlternatingMultiplyAdd(node, real, crossed);
        return new(term with { Node = product, IsSwapped = term.IsSwapped != isConjugated });
    }

    /// <summary>a·b - c in the even lanes, and a·b + c in the odd ones. Only x86 has that as one instruction.</summary>
    private Expression AlternatingMultiplyAdd(Expression a, Expression b, Expression c)
    {
        if (Graph.Target.Machine is { Family: InstructionFamily.X86, HasFma: true })
            return Graph.Make(Operation.AlternatingMultiplyAdd, a, b, c);
        var signed = Simplifier.Settle(new(c, 1, NegatesEven: true));
        return Simplifier.MultiplyAdd(a, b, signed, Operation.MultiplyAdd);
    }
}
