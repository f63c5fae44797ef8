using Twiddle.Lowering;
using Twiddle.Rules;

namespace Twiddle.Planning;

/// <summary>
/// A kind of transform, described once. By default it takes reals to as many reals, along each axis alike.
/// </summary>
/// <param name="name">Its word in built plans and in wisdom, which never changes.</param>
internal abstract class Kind(string name)
{
    public static Kind Complex => FourierKind.Ordered;

    public static Kind OrderFree => OrderFreeKind.InPlace;

    public static Kind Real => RealKind.Instance;

    public static Kind Hartley => SelfInverseKind.ForHartley;

    public static Kind WalshHadamard => SelfInverseKind.ForWalshHadamard;

    public static Kind Lapped => LappedKind.Instance;

    /// <summary>Those that a user can name, the usual one first.</summary>
    public static IEnumerable<Kind> Named => [Complex, Real, .. TrigonometricKind.All, Hartley, WalshHadamard, Lapped];

    public string Name => name;

    /// <summary>The stem of a name for exported code.</summary>
    public abstract string Stem { get; }

    /// <summary>What it is, for a sentence.</summary>
    public abstract string Title { get; }

    /// <summary>How the forward transform's input lies.</summary>
    public virtual Arrangement Samples => Arrangement.Real;

    /// <summary>How its output lies.</summary>
    public virtual Arrangement Bins => Arrangement.Real;

    /// <exception cref="ArgumentOutOfRangeException">There is no such type.</exception>
    public static Kind Trigonometric(bool isSine, int type) => TrigonometricKind.Of(isSine, type);

    /// <exception cref="ArgumentException">The transform does not take the problem's shape.</exception>
    public virtual int[] ShapeOfBins(Problem problem) => problem.Shape;

    /// <summary>What the transform and its inverse together multiply by, along an axis of some length.</summary>
    public virtual long PeriodAlong(int axis, int length) => length;

    /// <summary>Requests with the same word share a search and an entry of wisdom, so it never changes.</summary>
    public virtual string WordInWisdom(Request request) => name;

    /// <summary>The whole transforms that a search is to break down.</summary>
    public abstract Formula Outline(Request request);

    /// <summary>Adds what this kind asks of its formula.</summary>
    public virtual Site Place(Site site, Formula outline, Target target) => site;

    /// <summary>The formula for a direction, from what was found for its outline.</summary>
    public virtual Formula Directed(Formula found, bool isInverse) => found;
}
