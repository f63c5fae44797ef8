namespace Twiddle.Bench;

/// <summary>A forward transform to time. Its kind is FFTW's word for it: dft, dft_r2c, or r2r for a DCT-II.</summary>
internal sealed record Case(string Group, string Name, string Kind, int[] Shape, int[]? Along = null, int Threads = 1)
{
    public const string PowersOfTwo = "Powers of two", OtherLengths = "Other lengths", OtherKinds = "Other kinds";

    /// <summary>What most programs ask for.</summary>
    public static Case[] Everyday { get; } =
    [
        .. Powers(7, 17).Select(n => Complex("Complex", n)),
        .. Powers(7, 17).Select(n => Real("Real", n)),
        Complex("2-D", 64, 64),
        Complex("2-D", 256, 256),
        Complex("2-D", 512, 1024),
        Real("2-D", 512, 512),
        Real("2-D", 480, 640),
    ];

    public static Case[] All { get; } =
    [
        .. Powers(2, 22).Select(n => Complex(PowersOfTwo, n)),
        .. new[] { 12, 100, 360, 1000, 2187, 3125, 44100, 48000, 1_000_000 }.Select(n => Complex(OtherLengths, n)),
        .. new[] { 17, 31, 127, 257, 1009, 10007, 65537 }.Select(n => Complex(OtherLengths, n)),
        .. new[] { 256, 1001, 4096, 44100, 1 << 20 }.Select(n => Real(OtherKinds, n)),
        new(OtherKinds, "DCT-II 64", "r2r", [64]),
        new(OtherKinds, "DCT-II 1024", "r2r", [1024]),
        new(OtherKinds, "DCT-II, 1024 blocks of 8×8", "r2r", [1024, 8, 8], [1, 2]),
        new(OtherKinds, "1000 rows of 64", "dft", [1000, 64], [1]),
        new(OtherKinds, "1000 columns of 64", "dft", [64, 1000], [0]),
        Complex(OtherKinds, 256, 256),
        Real(OtherKinds, 1080, 1920),
        Complex(OtherKinds, 64, 64, 64),
        Complex(OtherKinds, 128, 128, 128),
        new(OtherKinds, "1048576 on two threads", "dft", [1 << 20], Threads: 2),
        new(OtherKinds, "1024×1024 on two threads", "dft", [1024, 1024], Threads: 2),
    ];

    public bool IsReal => Kind == "dft_r2c";

    /// <summary>The points of one transform.</summary>
    public int Points => Axes.Aggregate(1, (product, axis) => product * Shape[axis]);

    public int[] Axes => Along ?? [.. Enumerable.Range(0, Shape.Length)];

    public int Elements => Shape.Aggregate(1, (product, length) => product * length);

    public int InputScalars => Kind == "dft" ? 2 * Elements : Elements;

    public int OutputScalars =>
        Kind == "dft_r2c" ? Elements / Shape[Axes[^1]] * (Shape[Axes[^1]] / 2 + 1) * 2 : InputScalars;

    public static Case Complex(string group, params int[] shape) => new(group, string.Join('×', shape), "dft", shape);

    public static Case Real(string group, params int[] shape) =>
        new(group, $"real {string.Join('×', shape)}", "dft_r2c", shape);

    public TransformPlan<T> Plan<T>(Effort effort)
        where T : unmanaged, System.Numerics.IFloatingPointIeee754<T> => Plan<T>(new PlanOptions { Effort = effort });

    public TransformPlan<T> Plan<T>(PlanOptions options)
        where T : unmanaged, System.Numerics.IFloatingPointIeee754<T>
    {
        options = options with { Axes = Along, Threads = Threads };
        return Kind switch
        {
            "dft" => Fft.Plan<T>(Shape, options),
            "dft_r2c" => Fft.PlanReal<T>(Shape, options),
            _ => Dct.Plan<T>(Shape, DctType.II, options),
        };
    }

    private static IEnumerable<int> Powers(int first, int last) =>
        Enumerable.Range(first, last - first + 1).Select(power => 1 << power);
}
