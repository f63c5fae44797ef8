using System.Numerics;
using Twiddle.Code;
using Twiddle.Lowering;

namespace Twiddle.Kernels;

/// <summary>A complex number in each iteration that a block runs, as one term or as two. Null terms are zero.</summary>
internal readonly record struct Value(Term? First, Term? Second = null)
{
    public bool IsZero => First is null && Second is null;
}

/// <summary>
/// Complex arithmetic on vectors. The two ways to hold complex numbers in registers differ only in what is abstract
/// here.
/// </summary>
internal abstract class Arithmetic(Simplifier simplifier, FactorTables tables)
{
    public Simplifier Simplifier => simplifier;

    protected Graph Graph => simplifier.Graph;

    protected FactorTables Tables => tables;

    public Value Add(Value a, Value b) => new(simplifier.Add(a.First, b.First), simplifier.Add(a.Second, b.Second));

    public Value Multiply(Value value, (DoubleDouble Real, DoubleDouble Imaginary) constant)
    {
        var alongReal = new Value(value.First * constant.Real, value.Second * constant.Real);
        if (constant.Imaginary.High == 0)
            return alongReal;
        var turned = TimesI(value);
        var alongImaginary = new Value(turned.First * constant.Imaginary, turned.Second * constant.Imaginary);
        return Add(alongReal, alongImaginary);
    }

    /// <summary>
    /// Multiplies by factors: those that are the same in every iteration as constants, the others from tables.
    /// </summary>
    public Value Multiply(Value value, Factor[] factors, bool isStore = false)
    {
        if (factors.Length == 0)
            return value;
        if (Array.Exists(factors, factor => factor.IsOperand))
            return MultiplyWithOperands(value, factors, isStore);
        foreach (var factor in factors)
        {
            if (factor.Position.IsConstant)
            {
                var (real, imaginary) = tables.ConstantOf(factor);
                value = Multiply(value, (real, factor.IsConjugated ? -imaginary : imaginary));
                if (factor.Diagonal is RowSumDiagonal && !Graph.Target.Machine.HasFma)
                    value = new(Paid(value.First), Paid(value.Second));
            }
        }
        foreach (var layer in FactorTables.Layers(factors))
        {
            if (value.IsZero)
                break;
            value = ConstantAxes.Of(layer) switch
            {
                Axes.Real => MultiplyOnAxis(value, layer, Complex.One),
                Axes.Imaginary => MultiplyOnAxis(TimesI(value), layer, -Complex.ImaginaryOne),
                _ => MultiplyFromTable(value, layer),
            };
        }
        return value;
    }

    /// <summary>A value added to itself, where multiplying by 2 would take an instruction of its own.</summary>
    public Value Twice(Value value)
    {
        Term? Doubled(Term? term) =>
            term is null ? null : term with { Node = Graph.Make(Operation.Add, term.Node, term.Node) };
        return new(Doubled(value.First), Doubled(value.Second));
    }

    public abstract Value Conjugate(Value value);

    /// <summary>
    /// The conjugate times any constant of size 1. Before and after a complex-linear A, it makes conj(A).
    /// </summary>
    public virtual Value Reflect(Value value) => Conjugate(value);

    protected abstract Value TimesI(Value value);

    protected abstract Value MultiplyFromTable(Value value, Factor[] layer);

    /// <summary>Multiplies the real part by one weight, and the imaginary part by another.</summary>
    protected abstract Value Weigh(Value value, Expression ofReal, Expression ofImaginary);

    protected abstract Value MultiplyByOperand(Value value, Expression real, Expression imaginary, bool isConjugated);

    /// <summary>
    /// Derived constants all differ, so no sum can share one. Paid at once, each also takes its sign along.
    /// </summary>
    private Term? Paid(Term? term) => term is { IsUnscaled: false } ? new(simplifier.Settle(term)) : term;

    /// <summary>
    /// Multiplies by entries that some turn makes real. Each term's scale and sign go into the table.
    /// </summary>
    private Value MultiplyOnAxis(Value value, Factor[] layer, Complex turn)
    {
        Term? Times(Term? term)
        {
            if (term is null)
                return null;
            var entry = tables.Read(new(layer, turn * term.EvenScale, IsConjugated: false)).Real;
            var product = Graph.Make(Operation.Multiply, term.Node, entry);
            return new(product, 1, NegatesOdd: term.NegatesEven != term.NegatesOdd, IsSwapped: term.IsSwapped);
        }
        return new(Times(value.First), Times(value.Second));
    }

    /// <summary>A real operand may weigh the two parts differently, so it keeps its place next to memory.</summary>
    private Value MultiplyWithOperands(Value value, Factor[] factors, bool isStore)
    {
        var known = Array.FindAll(factors, factor => !factor.IsOperand);
        var operands = Array.FindAll(factors, factor => factor.IsOperand);
        if (isStore)
        {
            value = Multiply(value, known);
            Array.Reverse(operands);
        }
        foreach (var factor in value.IsZero ? [] : operands)
        {
            var (real, imaginary) = tables.Operands.Read(factor);
            value = factor.IsRealOperand
                ? Weigh(value, real, imaginary)
                : MultiplyByOperand(value, real, imaginary, factor.IsConjugated);
        }
        return isStore ? value : Multiply(value, known);
    }
}
