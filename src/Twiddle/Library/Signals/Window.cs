using System.Globalization;

namespace Twiddle;

/// <summary>
/// A taper that lessens the leakage between the bins of a spectrum. The shapes are those of
/// <c>scipy.signal.windows</c>.
/// </summary>
public sealed class Window
{
    private const string Names = "rectangular, hann, hamming, blackman, blackman-harris, nuttall, flat-top, "
        + "bartlett, kaiser:BETA, tukey:ALPHA or gaussian:SIGMA";
    private readonly string name;

    // The weight at a distance from the middle. It takes the distance and half the window's width, both in samples.
    private readonly Func<double, double, double> weight;

    private readonly double[]? given;

    private Window(string name, Func<double, double, double> weight) => (this.name, this.weight) = (name, weight);

    private Window(double[] weights)
        : this(FormattableString.Invariant($"of {weights.Length} given weights"), (_, _) => double.NaN) =>
            given = weights;

    /// <summary>No taper: the narrowest peaks and the most leakage.</summary>
    public static Window Rectangular { get; } = CosineSum("rectangular", 1);

    /// <summary>A raised cosine, the usual choice.</summary>
    public static Window Hann { get; } = CosineSum("hann", 0.5, 0.5);

    /// <summary>A raised cosine on a pedestal that cancels the first side lobe.</summary>
    public static Window Hamming { get; } = CosineSum("hamming", 0.54, 0.46);

    /// <summary>Three cosine terms.</summary>
    public static Window Blackman { get; } = CosineSum("blackman", 0.42, 0.5, 0.08);

    /// <summary>Four cosine terms, for a weak tone beside a strong one.</summary>
    public static Window BlackmanHarris { get; } = CosineSum("blackman-harris", 0.35875, 0.48829, 0.14128, 0.01168);

    /// <summary>The four cosine terms with the lowest side lobes.</summary>
    public static Window Nuttall { get; } = CosineSum("nuttall", 0.3635819, 0.4891775, 0.1365995, 0.0106411);

    /// <summary>Wide, flat peaks, whose height hardly depends on where a tone falls between two bins.</summary>
    public static Window FlatTop { get; } =
        CosineSum("flat-top", 0.21557895, 0.41663158, 0.277263158, 0.083578947, 0.006947368);

    /// <summary>A triangle whose ends are zero.</summary>
    public static Window Bartlett { get; } = new("bartlett", (distance, half) => 1 - distance / half);

    /// <summary>The only length that it has weights for; null if it has them for any.</summary>
    internal int? Length => given?.Length;

    /// <summary>
    /// Kaiser's window. As <paramref name="beta"/> grows from 0 to at most 700, the peaks widen and the side lobes
    /// fall.
    /// </summary>
    public static Window Kaiser(double beta)
    {
        if (beta is not (>= 0 and <= 700))
            throw new ArgumentOutOfRangeException(nameof(beta), "A Kaiser window's beta must be from 0 to 700.");
        double peak = BesselI0(beta);
        return new(Named("kaiser", beta), (distance, half) =>
            BesselI0(beta * Math.Sqrt((half - distance) * (half + distance)) / half) / peak);
    }

    /// <summary>A flat window with cosine ends, which take the share <paramref name="alpha"/> of it.</summary>
    public static Window Tukey(double alpha) => alpha is >= 0 and <= 1
        ? new(Named("tukey", alpha), (distance, half) =>
            half - distance >= alpha * half ? 1 : (1 - double.CosPi((half - distance) / (alpha * half))) / 2)
        : throw new ArgumentOutOfRangeException(nameof(alpha), "A Tukey window's alpha must be from 0 to 1.");

    /// <summary>A bell with a standard deviation of <paramref name="sigma"/> samples.</summary>
    public static Window Gaussian(double sigma) => sigma > 0
        ? new(Named("gaussian", sigma), (distance, _) => Math.Exp(-(distance / sigma) * (distance / sigma) / 2))
        : throw new ArgumentOutOfRangeException(nameof(sigma), "A Gaussian window's sigma must be above 0.");

    /// <summary>A window of your own weights, which are copied. It fits only segments of their length.</summary>
    /// <exception cref="ArgumentException">There are no weights, or one is not finite.</exception>
    public static Window FromWeights(ReadOnlySpan<double> weights)
    {
        double[] copy = weights.ToArray();
        if (copy.Length == 0)
            throw new ArgumentException("A window needs at least one weight.", nameof(weights));
        if (Array.FindIndex(copy, weight => !double.IsFinite(weight)) is var place and >= 0)
            throw new ArgumentException($"Weight {place} is not finite.", nameof(weights));
        return new(copy);
    }

    /// <summary>
    /// The window of a name such as <c>hann</c>, <c>flat-top</c> or <c>kaiser:8.6</c>. scipy's spellings work too.
    /// </summary>
    /// <exception cref="FormatException">There is no such window.</exception>
    public static Window Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        string[] parts = text.Split(':', 2, StringSplitOptions.TrimEntries);
        double number = 0;
        bool hasNumber = parts.Length == 2
            && double.TryParse(parts[1], NumberStyles.Float, CultureInfo.InvariantCulture, out number);
        string name = parts[0].ToLowerInvariant().Replace("-", "").Replace("_", "");

        // scipy's suffix asks for what spectra use anyway.
        const string Periodic = "periodic";
        if (name.EndsWith(Periodic, StringComparison.Ordinal))
            name = name[..^Periodic.Length];
        return (name, parts.Length) switch
        {
            ("rectangular" or "rectangle" or "rect" or "boxcar" or "none", 1) => Rectangular,
            ("hann" or "hanning", 1) => Hann,
            ("hamming", 1) => Hamming,
            ("blackman", 1) => Blackman,
            ("blackmanharris", 1) => BlackmanHarris,
            ("nuttall", 1) => Nuttall,
            ("flattop", 1) => FlatTop,
            ("bartlett", 1) => Bartlett,
            ("tukey", 1) => Tukey(0.5),
            ("tukey", _) when hasNumber => Tukey(number),
            ("kaiser", _) when hasNumber => Kaiser(number),
            ("gaussian", _) when hasNumber => Gaussian(number),
            _ => throw new FormatException($"There is no window '{text}'. Choose {Names}."),
        };
    }

    /// <summary>The weights for a spectrum: a symmetric window of one more point, without its last.</summary>
    public double[] Periodic(int length) => Weights(length, width: length);

    /// <summary>The weights for the design of a filter.</summary>
    public double[] Symmetric(int length) => Weights(length, width: length - 1);

    /// <summary>
    /// The name that <see cref="Parse"/> reads. A window of given weights has none, and says how many they are.
    /// </summary>
    public override string ToString() => name;

    private static string Named(string name, double parameter) =>
        string.Create(CultureInfo.InvariantCulture, $"{name}:{parameter}");

    private static Window CosineSum(string name, params double[] terms) => new(name, (distance, half) =>
    {
        double sum = terms[0];
        for (int k = 1; k < terms.Length; k++)
            sum += terms[k] * double.CosPi(k * distance / half);
        return sum;
    });

    // The power series. Its terms are all positive, so nothing cancels.
    private static double BesselI0(double x)
    {
        double sum = 1, term = 1;
        for (int k = 1; term > 1e-17 * sum; k++)
            sum += term *= x * x / (4.0 * k * k);
        return sum;
    }

    private double[] Weights(int length, int width)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(length);
        if (given is not null)
            return length == given.Length
                ? [.. given]
                : throw new ArgumentException($"The window has {given.Length} weights, not {length}.", nameof(length));
        double[] weights = new double[length];
        for (int i = 0; i < length; i++)
            weights[i] = length == 1 ? 1 : i > width - i ? weights[width - i] : weight(width / 2.0 - i, width / 2.0);
        return weights;
    }
}
