using System.Diagnostics;
using System.Numerics;
using System.Runtime.InteropServices;

namespace Twiddle.Mpi.Bench;

/// <summary>
/// Twiddle and FFTW on one fixed input, in alternating rounds in the same processes. A time runs until the last rank is
/// done.
/// </summary>
internal sealed unsafe class CubeRace
{
    public const int Rounds = 15;

    private const double Tolerance = 2e-15;

    private readonly Communicator world;
    private readonly int n, length;
    private readonly Complex* input, ours, theirs;

    public CubeRace(Communicator world, int n)
    {
        (this.world, this.n, length) = (world, n, checked(n / world.Size * n * n));
        nuint bytes = (nuint)(Math.Max(length, FftwMpi.Room(n)) * sizeof(Complex));
        input = (Complex*)NativeMemory.AlignedAlloc(bytes, 64);
        ours = (Complex*)NativeMemory.AlignedAlloc(bytes, 64);
        theirs = (Complex*)NativeMemory.AlignedAlloc(bytes, 64);
    }

    /// <summary>
    /// The milliseconds of each round in ascending order, and the relative RMS difference of this rank's outputs.
    /// </summary>
    public (double[] Twiddle, double[] Fftw, double Difference) Run(bool isTransposed)
    {
        var fftw = FftwMpi.Plan(n, input, theirs, isTransposed);
        DistributedOptions options = new() { Transposed = isTransposed, Plan = new() { Effort = Effort.Measure } };
        var plan = DistributedFft.Plan<double>(world, [n, n, n], options);
        void Twiddle() => plan.Forward(new ReadOnlySpan<Complex>(input, length), new Span<Complex>(ours, length));
        var random = new Random(world.Rank);
        for (int i = 0; i < length; i++)
            input[i] = new(random.NextDouble() - 0.5, random.NextDouble() - 0.5);

        Twiddle();
        fftw();
        var times = Enumerable.Range(0, Rounds)
            .Select(_ => (Twiddle: Milliseconds(Twiddle), Fftw: Milliseconds(fftw)))
            .ToList();
        double difference = Difference(isTransposed);
        world.Together(() =>
        {
            if (!(difference <= Tolerance))
                throw new InvalidOperationException($"The outputs differ by {difference}.");
        });
        var ofTwiddle = times.Select(time => time.Twiddle).Order();
        var ofFftw = times.Select(time => time.Fftw).Order();
        return ([.. ofTwiddle], [.. ofFftw], difference);
    }

    private double Milliseconds(Action transform)
    {
        // A rank that waits long at a barrier sleeps, so a second barrier starts the ranks together.
        world.Barrier();
        world.Barrier();
        long start = Stopwatch.GetTimestamp();
        transform();
        world.Barrier();
        return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    }

    /// <summary>
    /// Transposed, both libraries leave a rank the same range of the second axis, but FFTW stores that axis first.
    /// </summary>
    private double Difference(bool isTransposed)
    {
        (double error, double size, int rows) = (0, 0, n / world.Size);
        for (int i = 0; i < length; i++)
        {
            var (line, k) = Math.DivRem(i, n);
            var expected = theirs[isTransposed ? (line % rows * n + line / rows) * n + k : i];
            error += Math.Pow((ours[i] - expected).Magnitude, 2);
            size += Math.Pow(expected.Magnitude, 2);
        }
        return Math.Sqrt(error / size);
    }
}
