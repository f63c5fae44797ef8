using Twiddle.Code;

namespace Twiddle.Kernels;

/// <summary>
/// Turns one sweep's arithmetic into that of integers as short as its data. A sum saturates or halves, and a product
/// keeps its high part, so nothing can wrap. The bounds choose each value's unit so that only a final result saturates.
/// With halving sums, a value gives up a bit only when it must. Without them, each comes to the unit of the stores at
/// once, which a product does for nothing, by the scale of its table.
/// </summary>
/// <param name="format">The sizes of the integers.</param>
/// <param name="peaks">The bounds.</param>
/// <param name="sweep">Scalar code without fused operations.</param>
/// <param name="formOf">Tells how the data lies that one of a block's loads or stores reaches.</param>
internal sealed class NarrowQuantizer(
    FixedFormat format, Peaks peaks, Sweep sweep, Func<Expression, Block, StoredForm> formOf)
{
    private readonly Dictionary<Expression, Integer> values = [];
    private readonly Dictionary<(Expression Code, int Shift), Expression> shifts = [];
    private readonly Expression zero = Literal(0), one = Literal(1);
    private Dictionary<Expression, int> uses = [];
    private Block block = null!;

    /// <summary>The finest unit in which the block stores.</summary>
    private int storeExponent;

    /// <summary>The unit that the sweep's tables are to have; null if it reads none.</summary>
    public int? TableExponent { get; private set; }

    private int Bits => format.DataBits;

    /// <summary>
    /// The integer for a factor. It stops short of full scale, so that two high products cannot wrap.
    /// </summary>
    public static double FactorFor(double number, int exponent, FixedFormat format)
    {
        double largest = Math.ScaleB(1, format.DataBits - 1) - (format.HasPairs ? 1 : 2);
        return Math.Clamp(Math.Round(Math.ScaleB(number, -exponent)), -largest, largest);
    }

    public Block Convert(Block exact)
    {
        block = exact;
        var stores = Dataflow.StoresOf(block);
        uses = Dataflow.CountUses(Dataflow.NodesOf(stores));
        storeExponent = stores.Min(store => formOf(store, block).Exponent);
        return Dataflow.BlockOf([stores.ConvertAll(Store)], sweep);
    }

    private static Expression Literal(double integer) => new(Operation.Constant, 1) { Values = [integer] };

    private bool IsFactor(Expression node) => node.Operation == Operation.Constant
        || (node.Operation == Operation.Load && sweep.Streams[node.Address!.Stream].Region == Region.Constants);

    private Expression Store(Expression store)
    {
        var (form, value) = (formOf(store, block), store.Operands[0]);

        // The only constant that a linear map stores is zero.
        var code = value.Operation == Operation.Constant ? zero : InUnit(Evaluate(value, form.Exponent), form.Exponent);
        return form.Store(store.Address!, code);
    }

    /// <param name="node">A value of the exact block.</param>
    /// <param name="stored">The unit in which this use stores it, and so may saturate it.</param>
    private Integer Evaluate(Expression node, int? stored = null)
    {
        if (values.TryGetValue(node, out var known))
            return known;
        stored = uses[node] == 1 ? stored : null;
        return values[node] = node.Operation switch
        {
            Operation.Load => Load(node),
            Operation.Multiply when Factored(node) is { IsShift: true } shift => Scaled(shift, stored),
            Operation.Multiply => Products(node, Factored(node)),
            _ when Array.TrueForAll(node.Operands, IsOwnProduct) && HasFactorsAlike(node) =>
                Products(node, Array.ConvertAll(node.Operands, Factored)),
            _ => Sum(node, stored),
        };
    }

    private Integer Load(Expression load)
    {
        var form = formOf(load, block);
        var value = new Integer(form.Load(load.Address!), form.Exponent);
        return form.Gain == 1 ? value : High([value], [Literal(form.Gain)], isDifference: false);
    }

    private Product Factored(Expression product) => product.Operands is [var first, var second] && IsFactor(first)
        ? new(second, first)
        : new(product.Operands[0], product.Operands[1]);

    private bool IsOwnProduct(Expression node) =>
        node.Operation == Operation.Multiply && uses[node] == 1 && !Factored(node).IsShift;

    /// <summary>Two constants can be given one unit, and so can two entries of tables.</summary>
    private bool HasFactorsAlike(Expression sum) =>
        Factored(sum.Operands[0]).Factor.Operation == Factored(sum.Operands[1]).Factor.Operation;

    private Integer Scaled(Product product, int? stored)
    {
        double factor = product.Factor.Values[0];
        int shift = Math.ILogB(factor);
        var (code, exponent) = Evaluate(product.Data, stored - shift);
        return new(factor > 0 ? code : Make(Operation.SaturatedDifference, zero, code), exponent + shift);
    }

    private Integer Sum(Expression node, int? stored)
    {
        var (a, b) = (Evaluate(node.Operands[0]), Evaluate(node.Operands[1]));
        int ofOperands = Math.Max(a.Exponent, b.Exponent);
        int exponent = Math.Max(ofOperands, stored ?? ExponentToReach(node));
        if (!format.HasPairs)
            exponent = Math.Max(exponent, stored ?? storeExponent);
        bool halves = format.HasPairs && exponent > ofOperands;
        int unit = halves ? exponent - 1 : exponent;

        // What has been shifted right has room for a plain sum, which Arm does in one instruction with the shift.
        bool hasRoom = !format.HasPairs && unit > ofOperands;
        var operation = (node.Operation == Operation.Add, halves) switch
        {
            _ when hasRoom => node.Operation,
            (true, true) => Operation.HalvedSum,
            (false, true) => Operation.HalvedDifference,
            (true, false) => Operation.SaturatedSum,
            (false, false) => Operation.SaturatedDifference,
        };
        return new(Make(operation, InUnit(a, unit), InUnit(b, unit)), exponent);
    }

    /// <summary>
    /// One product, or the sum or difference of two. A result that is coarser than it need be is doubled, lest it take
    /// bits from what it is added to.
    /// </summary>
    private Integer Products(Expression node, params Product[] products)
    {
        var result = High(
            Array.ConvertAll(products, product => Evaluate(product.Data)),
            Array.ConvertAll(products, product => product.Factor),
            isDifference: node.Operation == Operation.Subtract);
        int exponent = Math.Min(result.Exponent, Math.Max(storeExponent, ExponentToReach(node)));
        return new(InUnit(result, exponent), exponent);
    }

    private Integer High(Integer[] data, Expression[] factors, bool isDifference)
    {
        int ofData = data.Max(value => value.Exponent);
        int ExponentFor(double largest) => format.HasPairs
            ? StoredForm.ExponentToReach(largest, Bits)
            : Math.Max(StoredForm.ExponentToReach(largest, Bits), storeExponent - Bits - ofData);

        bool areConstants = factors[0].Operation == Operation.Constant;
        int ofFactors = areConstants
            ? ExponentFor(factors.Max(factor => Math.Abs(factor.Values[0])))
            : TableExponent ??= ExponentFor(peaks.OfFactors(block));
        var x = Array.ConvertAll(data, value => InUnit(value, ofData));
        var w = Array.ConvertAll(factors, factor =>
            areConstants ? Literal(FactorFor(factor.Values[0], ofFactors, format)) : factor);
        var code = (x.Length, format.HasPairs) switch
        {
            (1, _) => Make(Operation.HighProduct, x[0], w[0]),
            (_, true) => Make(isDifference ? Operation.DualDifference : Operation.DualSum, x[0], w[0], x[1], w[1]),
            _ => Make(
                isDifference ? Operation.HighProductSubtract : Operation.HighProductAdd,
                x[1], w[1], Make(Operation.HighProduct, x[0], w[0])),
        };
        return new(code, ofData + ofFactors + Bits);
    }

    private int ExponentToReach(Expression node) => StoredForm.ExponentToReach(peaks.OfValues(block)[node.Id], Bits);

    /// <summary>The same number with another last place, saturated if that is finer.</summary>
    private Expression InUnit(Integer value, int exponent) =>
        Shifted(value.Code, Math.Clamp(exponent - value.Exponent, -Bits, Bits - 1));

    /// <summary>
    /// The halving sum for a shift rounds up. The others round down, and their bias would add up in the lowest bins.
    /// </summary>
    private Expression Shifted(Expression code, int right)
    {
        if (right == 0)
            return code;
        if (shifts.TryGetValue((code, right), out var known))
            return known;
        return shifts[(code, right)] = right switch
        {
            < 0 => Make(Operation.SaturatedSum, Shifted(code, right + 1), Shifted(code, right + 1)),
            _ when format.HasPairs => Make(Operation.HalvedSum, Shifted(code, right - 1), one),
            _ => new(Operation.ShiftRight, 1, code) { Count = right, Bits = Bits },
        };
    }

    private Expression Make(Operation operation, params Expression[] operands) =>
        new(operation, 1, operands) { Bits = Bits };

    /// <summary>An integer that stands for itself times 2^Exponent.</summary>
    private sealed record Integer(Expression Code, int Exponent);

    /// <summary>Data times a constant, or times an entry of a table.</summary>
    private sealed record Product(Expression Data, Expression Factor)
    {
        public bool IsShift => Factor.Values is [var constant] && double.IsPow2(Math.Abs(constant));
    }
}
