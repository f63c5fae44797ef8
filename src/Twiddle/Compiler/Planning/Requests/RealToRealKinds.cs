namespace Twiddle.Planning;

/// <summary>A transform from reals to as many reals, along one axis after another.</summary>
internal abstract class SeparableKind(string name) : Kind(name)
{
    public sealed override Formula Outline(Request request) =>
        AxisNesting.Along(request.Problem, (axis, length) => Along(request, axis, length));

    public abstract Formula Along(Request request, int axis, int length);
}

/// <summary>A cosine or sine transform of one type.</summary>
internal sealed class TrigonometricKind(bool isSine, int type) : SeparableKind(Word(isSine, type))
{
    private const int Types = Formulas.Trigonometric.LastType;

    /// <summary>The cosine transforms in the order of their types, and then the sine transforms.</summary>
    public static TrigonometricKind[] All { get; } =
        [.. Enumerable.Range(0, 2 * Types).Select(i => new TrigonometricKind(isSine: i >= Types, 1 + i % Types))];

    public override string Stem => Name + "_";

    public override string Title => $"type {type} {(isSine ? "sine" : "cosine")} transform, "
        + (type > 4 ? "with the factor 2 of scipy's types 1 to 4," : "as scipy defines it,");

    public static TrigonometricKind Of(bool isSine, int type) => type is >= 1 and <= Types
        ? All[(isSine ? Types : 0) + type - 1]
        : throw new ArgumentOutOfRangeException(nameof(type), $"The type must be one of I to VIII, not {type}.");

    public override long PeriodAlong(int axis, int length) => new Trigonometric(isSine, type, length).Period;

    public override string WordInWisdom(Request request) =>
        Word(isSine, TypeUsedBy(request)) + (IsOrtho(request) ? "-ortho" : "");

    public override Formula Along(Request request, int axis, int length)
    {
        var transform = new Trigonometric(isSine, TypeUsedBy(request), length);
        return IsOrtho(request) ? Orthogonal(transform) : transform;
    }

    private static string Word(bool isSine, int type) => (isSine ? "dst" : "dct") + (uint)type;

    private static bool IsOrtho(Request request) => request.Problem.Options.Normalization == Normalization.Ortho;

    /// <summary>The ends that the plain transform counts once are weighted to match the rest.</summary>
    private static Formula Orthogonal(Trigonometric transform)
    {
        int n = transform.Size;
        Formula Weigh(Scalar weight, Func<long, long> placeOf)
        {
            Formula End(int index) => transform.IsOnAxis(placeOf(index)) ? Scale(1, weight) : I(1);
            return n switch
            {
                1 => End(0),
                2 => Sum(End(0), End(1)),
                _ => Sum(End(0), I(n - 2), End(n - 1)),
            };
        }

        var rootOfTwo = Scalar.Sqrt(2);
        return Weigh(rootOfTwo.Reciprocal()!, transform.FrequencyOf) * transform * Weigh(rootOfTwo, transform.TimeOf);
    }

    private int TypeUsedBy(Request request) => request.IsInverse ? Formulas.Trigonometric.InverseOf(type) : type;
}

/// <summary>A transform that undoes itself, but for a factor of its length.</summary>
internal sealed class SelfInverseKind(string name, string stem, string title, Func<int, Formula> ofLength)
    : SeparableKind(name)
{
    public static SelfInverseKind ForHartley { get; } =
        new("hartley", "dht", "Hartley transform", length => new HartleyTransform(length));

    public static SelfInverseKind ForWalshHadamard { get; } =
        new("wht", "wht", "Walsh-Hadamard transform", length => new WalshHadamardTransform(length));

    public override string Stem => stem;

    public override string Title => title;

    public override Formula Along(Request request, int axis, int length) => ofLength(length);
}

/// <summary>The real DFT with its bins in halfcomplex order, or the way back from them.</summary>
internal sealed class HalfcomplexKind(bool takesBins) : SeparableKind(Word(takesBins))
{
    public static HalfcomplexKind ToBins { get; } = new(takesBins: false);

    public static HalfcomplexKind FromBins { get; } = new(takesBins: true);

    public override string Stem => Name;

    public override string Title => "DFT in halfcomplex order";

    public override string WordInWisdom(Request request) => Word(takesBins != request.IsInverse);

    public override Formula Along(Request request, int axis, int length) => takesBins != request.IsInverse
        ? new InverseRealDft(length) * new Halfcomplex(length, isInverse: true)
        : new Halfcomplex(length, isInverse: false) * new RealDft(length);

    private static string Word(bool takesBins) => takesBins ? "unhalfcomplex" : "halfcomplex";
}

/// <summary>Kinds that differ by axis, as in a Poisson problem whose sides have unlike conditions.</summary>
/// <param name="kinds">The kind along each transformed axis, by its number.</param>
internal sealed class MixedKind(SortedList<int, SeparableKind> kinds)
    : SeparableKind(string.Join('-', kinds.Values.Select(kind => kind.Name)))
{
    public override string Stem => "r2r";

    public override string Title => "transform that differs by axis";

    public override long PeriodAlong(int axis, int length) => kinds[axis].PeriodAlong(axis, length);

    public override string WordInWisdom(Request request) =>
        string.Join('-', kinds.Values.Select(kind => kind.WordInWisdom(request)));

    public override Formula Along(Request request, int axis, int length) => kinds[axis].Along(request, axis, length);
}

/// <summary>The MDCT. Its one axis is that of the samples in a frame, which has half as many coefficients.</summary>
internal sealed class LappedKind() : Kind("mdct")
{
    public static LappedKind Instance { get; } = new();

    public override string Stem => "mdct";

    public override string Title => "modified cosine transform, with half as many coefficients,";

    public override int[] ShapeOfBins(Problem problem) => problem.Shape switch
    {
        [var length] when length % 2 == 0 => [length / 2],
        [var length] => throw new ArgumentException($"An MDCT needs an even number of samples, not {length}."),
        _ => throw new ArgumentException("An MDCT has one axis, of the samples in a frame."),
    };

    public override string WordInWisdom(Request request) => request.IsInverse ? "imdct" : "mdct";

    public override Formula Outline(Request request) =>
        new LappedTransform(ShapeOfBins(request.Problem)[0], request.IsInverse);
}
