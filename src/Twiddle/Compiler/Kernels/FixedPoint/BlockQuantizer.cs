using Twiddle.Code;

namespace Twiddle.Kernels;

/// <summary>
/// Turns one block's arithmetic into that of integers. It is exact as long as the registers allow; past that, a value
/// keeps a few bits below the last place of the block's data. Each value has a bound that follows from the range of the
/// integers loaded, so no register can overflow on any input.
/// </summary>
internal sealed class BlockQuantizer
{
    /// <summary>
    /// With this many bits below the last place, cutting off the rest adds next to nothing to the error.
    /// </summary>
    private const int GuardBits = 5;

    /// <summary>Keeps a constant from being rounded up to the power of two above it.</summary>
    private const double ConstantMargin = 1 + 1e-9;

    private readonly int registerBits;
    private readonly Func<Expression, StoredForm> formOf;
    private readonly Dictionary<int, Value> registers = [];

    /// <summary>The exponent of the last guard bit.</summary>
    private readonly int guardExponent;

    private BlockQuantizer(Block block, int registerBits, Func<Expression, StoredForm> formOf)
    {
        (this.registerBits, this.formOf) = (registerBits, formOf);
        var forms = Dataflow.AccessesOf(block).Select(formOf);
        guardExponent = forms.Where(form => form.LargestFactor is null).Min(form => form.Exponent) - GuardBits;
    }

    /// <param name="block">Scalar code without fused operations.</param>
    /// <param name="registerBits">The size of the integers that it may compute with.</param>
    /// <param name="formOf">Tells how the number lies that a load or a store reaches.</param>
    /// <exception cref="OverflowException">The block's values are too far apart in size for the registers.</exception>
    public static Block Apply(Block block, int registerBits, Func<Expression, StoredForm> formOf)
    {
        var quantizer = new BlockQuantizer(block, registerBits, formOf);
        return new([.. block.Instructions.SelectMany(quantizer.Convert)]);
    }

    /// <summary>The bits of a signed integer from -bound to bound.</summary>
    private static int BitsFor(double bound) => bound < 1 ? 1 : Math.ILogB(bound) + 2;

    private static Integer Literal(double integer, int exponent)
    {
        double size = Math.Abs(integer);
        return new(new(Operation.Constant, 1) { Values = [integer], Bits = BitsFor(size) }, exponent, size);
    }

    private Instruction[] Convert(Instruction instruction)
    {
        var (register, expression) = instruction;
        if (expression.Operation == Operation.Store)
            return [new(register, Store(expression))];
        var value = registers[register] = Evaluate(expression);
        if (value is not Integer integer)
            return [];
        Expression held = new(Operation.Register, 1) { Count = register, Bits = integer.Code.Bits };
        registers[register] = integer with { Code = held };
        return [new(register, integer.Code)];
    }

    private Value Evaluate(Expression expression)
    {
        var operation = expression.Operation;
        return (operation, Array.ConvertAll(expression.Operands, Evaluate)) switch
        {
            (Operation.Register, _) => registers[expression.Count],
            (Operation.Constant, _) => new Known(expression.Values[0]),
            (Operation.Load, _) => Load(expression),
            (Operation.Add or Operation.Subtract, [Integer a, Integer b]) => Sum(operation, a, b),
            (Operation.Multiply, [Integer a, Known b]) => Product(a, b.Number),
            (Operation.Multiply, [Known a, Integer b]) => Product(b, a.Number),
            (Operation.Multiply, [Integer a, Integer b]) => a.IsFactor ? Product(b, a) : Product(a, b),
            _ => throw new InvalidOperationException($"{operation} is not an operation of unfused scalar code."),
        };
    }

    private Integer Load(Expression load)
    {
        var form = formOf(load);
        double bound = form.LargestFactor ?? Math.ScaleB(1, form.Bits - 1);
        return new(form.Load(load.Address!), form.Exponent, bound, IsFactor: form.LargestFactor is not null);
    }

    private Integer Sum(Operation operation, Integer a, Integer b)
    {
        int exponent = Math.Min(a.Exponent, b.Exponent);
        if (!Fits(a.BoundIn(exponent) + b.BoundIn(exponent)))
            exponent = Math.Max(exponent, guardExponent);
        (a, b) = (InUnit(a, exponent), InUnit(b, exponent));
        return Make(operation, exponent, a.Bound + b.Bound, shift: 0, a, b);
    }

    private Integer Product(Integer data, double constant)
    {
        double size = Math.Abs(constant);
        if (double.IsPow2(size))
        {
            var scaled = data with { Exponent = data.Exponent + Math.ILogB(size) };
            return constant > 0 ? scaled : Make(Operation.Negate, scaled.Exponent, scaled.Bound, shift: 0, scaled);
        }
        int exponent = StoredForm.ExponentToHold(size * ConstantMargin, FixedFormat.FactorBits);
        return Product(data, Literal(Math.Round(Math.ScaleB(constant, -exponent)), exponent));
    }

    private Integer Product(Integer data, Integer factor)
    {
        if (!Fits(data.Bound * factor.Bound))
            data = Shortened(data);
        int exponent = data.Exponent + factor.Exponent;
        double bound = data.Bound * factor.Bound;
        int shift = Math.Min(guardExponent - exponent, FixedFormat.FactorBits);
        if (Fits(bound) || shift <= 0)
            return Make(Operation.Multiply, exponent, bound, shift: 0, data, factor);

        // The two halves of a long product may each pass their sum, so it needs a bit to spare.
        _ = Checked(2 * Math.ScaleB(bound, -shift));
        return Make(Operation.LongProduct, exponent + shift, Math.ScaleB(bound, -shift) + 1, shift, data, factor);
    }

    private Expression Store(Expression store)
    {
        var form = formOf(store);

        // The only constant that a linear map stores is zero.
        var value = Evaluate(store.Operands[0]) is Integer result
            ? Rounded(Product(result, form.Gain), form.Exponent).Code
            : Literal(0, 0).Code;
        if (value.Bits > form.Bits)
            value = new(Operation.Saturate, 1, value) { Bits = form.Bits };
        return form.Store(store.Address!, value);
    }

    private Integer Rounded(Integer value, int exponent)
    {
        if (exponent <= value.Exponent)
            return InUnit(value, exponent);
        double Largest(Integer unrounded) => unrounded.Bound + Math.ScaleB(1, exponent - unrounded.Exponent);
        if (!Fits(Largest(value)))
            value = InUnit(value, Math.Max(value.Exponent, exponent - GuardBits));
        _ = Checked(Largest(value));
        return Make(Operation.Round, exponent, Math.Ceiling(value.BoundIn(exponent)), exponent - value.Exponent, value);
    }

    private Integer Shortened(Integer value) => InUnit(value, Math.Max(value.Exponent, guardExponent));

    /// <summary>
    /// The same number with another last place: exactly if that is finer, and otherwise rounded down.
    /// </summary>
    private Integer InUnit(Integer value, int exponent)
    {
        int shift = exponent - value.Exponent;
        if (shift == 0)
            return value;
        double bound = Math.Ceiling(value.BoundIn(exponent));
        return shift < 0
            ? Make(Operation.ShiftLeft, exponent, bound, -shift, value)
            : Make(Operation.ShiftRight, exponent, bound, Math.Min(shift, registerBits - 1), value);
    }

    private Integer Make(Operation operation, int exponent, double bound, int shift, params Integer[] operands)
    {
        var codes = Array.ConvertAll(operands, operand => operand.Code);
        return new(new(operation, 1, codes) { Count = shift, Bits = Checked(bound) }, exponent, bound);
    }

    private bool Fits(double bound) => double.IsFinite(bound) && BitsFor(bound) <= registerBits;

    private int Checked(double bound) =>
        Fits(bound) ? BitsFor(bound) : throw new OverflowException($"A kernel needs more than {registerBits} bits.");

    private abstract record Value;

    private sealed record Known(double Number) : Value;

    /// <summary>An integer from -Bound to Bound that stands for itself times 2^Exponent.</summary>
    private sealed record Integer(Expression Code, int Exponent, double Bound, bool IsFactor = false) : Value
    {
        public double BoundIn(int exponent) => Math.ScaleB(Math.Max(1, Bound), Exponent - exponent);
    }
}
