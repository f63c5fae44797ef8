namespace Twiddle.Verification;

/// <summary>
/// Evaluates in a ring that has a conjugation, which is all that real transforms need beyond sums and products.
/// </summary>
internal abstract class RealLinearEvaluator<T> : Evaluator<T>
{
    private readonly Dictionary<long, T[]> rootsByOrder = [];

    public abstract T Conjugate(T value);

    protected sealed override Formula? BreakDown(Transform transform) => QuickTransforms.Of(transform);

    protected sealed override T[] ApplyOpaque(Formula leaf, T[] input, bool isConjugated) =>
        isConjugated ? Conjugates(ApplyLeaf(leaf, Conjugates(input))) : ApplyLeaf(leaf, input);

    private static T[] Scattered(Scatter scatter, T[] input)
    {
        int[] places = scatter.Places();
        var output = new T[scatter.Rows];
        for (int i = 0; i < input.Length; i++)
            output[places[i]] = input[i];
        return output;
    }

    private T[] ApplyLeaf(Formula leaf, T[] input) => leaf switch
    {
        Conjugation => Conjugates(input),
        RealPart => RealParts(input),
        Pack => Packed(RealParts(input)),
        Unpack => Unpacked(input),
        Scatter scatter => Scattered(scatter, input),
        RealDft dft => Sums(dft, RealParts(input), (k, j) => (k * j, false)),
        InverseRealDft dft => RealParts(Sums(dft, input, (k, j) => (-k * j, 2 * j % dft.Size != 0))),
        HartleyTransform hartley =>
            RealParts(Times(1 + Scalar.ImaginaryOne, Sums(hartley, RealParts(input), (k, j) => (k * j, false)))),
        Trigonometric trigonometric => ApplyTrigonometric(trigonometric, RealParts(input)),
        WalshHadamardTransform hadamard =>
            Sums(hadamard, RealParts(input), (k, j) => (WalshHadamardTransform.PowerAt(k, j), false)),
        LappedTransform lapped => RealParts(Sums(lapped, RealParts(input), (k, j) => (lapped.PowerAt(k, j), true))),
        _ => base.ApplyOpaque(leaf, input, isConjugated: false),
    };

    /// <summary>A cosine is Re w, and a sine is Re(i·w).</summary>
    private T[] ApplyTrigonometric(Trigonometric transform, T[] reals)
    {
        var sums = Sums(transform, reals, (k, j) =>
        {
            long time = transform.TimeOf(j);
            return (time * transform.FrequencyOf(k), !transform.IsOnAxis(time));
        });
        return RealParts(transform.IsSine ? Times(Scalar.ImaginaryOne, sums) : sums);
    }

    /// <summary>
    /// Output k is the sum over j of input j times a power of the transform's root, taken once or twice.
    /// </summary>
    private T[] Sums(RealTransform transform, T[] input, Func<long, long, (long Power, bool IsDoubled)> termOf)
    {
        long order = RealLinear.OrderOf(transform);
        if (!rootsByOrder.TryGetValue(order, out var roots))
            rootsByOrder[order] = roots = [.. Enumerable.Range(0, (int)order).Select(power => Root(order, power))];
        var sums = Filled(transform.Rows, 0);
        for (int k = 0; k < sums.Length; k++)
        {
            for (int j = 0; j < input.Length; j++)
            {
                var (power, isDoubled) = termOf(k, j);
                var term = Multiply(roots[Integers.Mod(power, order)], input[j]);
                sums[k] = Add(sums[k], isDoubled ? Add(term, term) : term);
            }
        }
        return sums;
    }

    private T[] Packed(T[] reals)
    {
        var imaginaryOne = Root(4, 3);
        var output = new T[reals.Length / 2];
        for (int k = 0; k < output.Length; k++)
            output[k] = Add(reals[2 * k], Multiply(imaginaryOne, reals[2 * k + 1]));
        return output;
    }

    /// <summary>Im x = Re(-i·x).</summary>
    private T[] Unpacked(T[] input)
    {
        var minusImaginaryOne = Root(4, 1);
        var output = new T[2 * input.Length];
        for (int k = 0; k < input.Length; k++)
        {
            output[2 * k] = input[k];
            output[2 * k + 1] = Multiply(minusImaginaryOne, input[k]);
        }
        return RealParts(output);
    }

    private T[] Conjugates(T[] values) => Array.ConvertAll(values, Conjugate);

    private T[] RealParts(T[] values) =>
        Times(RealLinear.Half, Array.ConvertAll(values, value => Add(value, Conjugate(value))));

    private T[] Times(Scalar factor, T[] values)
    {
        var constant = Constant(factor);
        return Array.ConvertAll(values, value => Multiply(constant, value));
    }
}

/// <summary>What the comparisons of formulas with real transforms have in common.</summary>
internal static class RealLinear
{
    public const string ImaginaryFault =
        "The fault is in what it does with an imaginary part: these values are for an input of i.";

    public static Scalar Half { get; } = Scalar.Ratio(1, 2);

    /// <summary>The order of the roots in a real transform's definition.</summary>
    public static long OrderOf(RealTransform transform) => transform switch
    {
        Trigonometric trigonometric => 4 * trigonometric.Period,
        LappedTransform lapped => lapped.Order,
        WalshHadamardTransform => 2,
        _ => transform.Size,
    };
}
