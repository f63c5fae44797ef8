namespace Twiddle.Formulas;

/// <summary>
/// twist(n): the n/2 complex numbers w(16n, 8j + 1)·(x[2j] + i·x[n - 1 - 2j]). untwist(n) multiplies by the same roots
/// and by 2, and puts the conjugates' parts back in those places. laptwist(n) is twist(n)·lap(n) in one pass, and
/// unlaptwist(n) is unlap(n)·untwist(n). One kernel takes j and its mirror image, so that it moves whole vectors.
/// </summary>
internal sealed class Twist : RealStep
{
    private readonly int size;
    private readonly bool isLapped;

    public Twist(int size, bool isLapped, bool isInverse)
        : base(Math.Max(1, size / 2), isLapped ? 2L * size : size, isInverse)
    {
        Require(size % 4 == 0, "A twist needs a size that is a multiple of 4.");
        this.size = size;
        this.isLapped = isLapped;
    }

    internal override string Symbol => (IsInverse ? "un" : "") + (isLapped ? "laptwist" : "twist");

    internal override long[] Arguments => [size];

    private protected override Formula Define()
    {
        int half = size / 2;
        int loop = size / 4;

        // The real and the imaginary part of point j, and then those of point n/2 - 1 - j.
        Run[] parts = [new(0, 2), new(size - 1, -2), new(size - 2, -2), new(1, 2)];
        var runs = isLapped ? [.. parts.SelectMany(SamplesOf)] : parts;
        var reals = Stack([.. runs.Select(run => run.Among(isLapped ? 2 * size : size, loop))]);
        var points = Stack(new Run(0, 1).Among(half, loop), new Run(half - 1, -1).Among(half, loop));
        var roots = Sum(
            new RootProgression(loop, 16L * size, first: 1, step: 8),
            new RootProgression(loop, 16L * size, first: -7, step: -8) * Scale(loop, Scalar.Root(4, 1)));

        Scalar Weight(int part, int run) => run * parts.Length / runs.Length == part ? runs[run].Sign : 0;
        if (!IsInverse)
        {
            var packed = new Pack(2) * MatrixLiteral.Of(parts.Length, runs.Length, Weight);
            return new Scatter(points) * Kernel(roots * Tensor(packed, I(loop)), loop) * reals;
        }
        var spread = MatrixLiteral.Of(runs.Length, parts.Length, (run, part) => Weight(part, run));
        var unpacked = new RealPart(runs.Length) * spread * new Unpack(2) * new Conjugation(2);
        return new Scatter(reals) * Kernel(Tensor(unpacked, I(loop)) * roots * Scale(half, 2), loop) * points;
    }

    /// <summary>The two runs of samples that <see cref="Lapping"/> adds to make one of its outputs.</summary>
    private Run[] SamplesOf(Run folded)
    {
        int quarter = size / 2;
        var (first, step) = (folded.First, folded.Step);
        Run forwards = first < quarter ? new(3 * quarter + first, step, Sign: -1) : new(first - quarter, step);
        return [forwards, new(3 * quarter - 1 - first, -step, Sign: -1)];
    }

    private sealed record Run(int First, int Step, int Sign = 1)
    {
        public Gather Among(int length, int count) => new(length, First, new Dimension(count, Step));
    }
}
