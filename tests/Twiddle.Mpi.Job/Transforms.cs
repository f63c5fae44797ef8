using Twiddle.Mpi.Scheduling;

namespace Twiddle.Mpi.Job;

/// <summary>The cases that each job compares with the single-process result.</summary>
internal static class Transforms
{
    /// <summary>
    /// So small that a small array takes many rounds, its axes take separate stages, and its blocks take several
    /// messages.
    /// </summary>
    private static readonly Granularity Fine = new(Tile: 192, Message: 32, LongestMessage: 40);

    public static void Run(Communicator world, int seed, int randomCases)
    {
        var random = new Random(seed);
        foreach (var chosen in Named(world.Size).Concat(Enumerable.Range(0, randomCases).Select(_ => Draw(random))))
            chosen.Run(world);

        // Threads with a communicator each go on at their own pace, whichever of them a rank starts first.
        using Communicator first = Communicator.Start(), second = Communicator.Start();
        Case array = new([2, 7], new()), row = new([35], new());
        Thread[] threads = [new(() => array.Run(first)), new(() => row.Run(second))];
        foreach (var thread in world.Rank % 2 == 0 ? threads : Enumerable.Reverse(threads))
        {
            thread.Start();
            Thread.Sleep(20);
        }
        Array.ForEach(threads, thread => thread.Join());
    }

    private static IEnumerable<Case> Named(int ranks)
    {
        DistributedOptions plain = new(), pencils = new() { Decomposition = Decomposition.Pencils, Granularity = Fine };
        yield return new([6, 5, 4], plain) { Expected = Decomposition.Slabs };
        yield return new([6, 5, 4], plain with { Transposed = true }) { IsReal = true, IsSingle = true };
        var expected = ranks > 2 ? Decomposition.Pencils : Decomposition.Slabs;
        yield return new([2, 6, 5], plain) { IsReal = true, Expected = expected };
        yield return new([4, 5, 6], pencils) { IsSingle = true };
        yield return new([5, 4, 6], pencils with { Transposed = true }) { IsReal = true };
        var formula = Formula.Parse("(F(2) ⊗ I(2)) * T(4,2) * (I(2) ⊗ F(2)) * L(4,2)");
        yield return new([4, 7], plain with { Plan = new() { Formula = formula } });
        yield return new([1, 3, 1], plain) { IsReal = true };
        yield return new([1], plain);
        yield return new([13], plain) { IsReal = true };
        var fineAndTransposed = plain with { Transposed = true, Granularity = Fine };
        yield return new([35], fineAndTransposed) { Expected = Decomposition.SixSteps };
        yield return new([48], plain with { Granularity = Fine }) { IsReal = true };
        yield return new([1 << 17], plain);
        yield return new([32, 48, 64], plain with { Plan = new() { Threads = 2 } });
    }

    private static Case Draw(Random random)
    {
        bool Toss() => random.Next(2) == 0;
        int rank = random.Next(1, 5);
        int[] shape = rank == 1
            ? [random.Next(1, 12) * random.Next(1, 12)]
            : [.. Enumerable.Range(0, rank).Select(_ => random.Next(1, 8))];
        int[] axes = [.. Enumerable.Range(0, rank)];
        random.Shuffle(axes);
        return new(shape, new()
        {
            Plan = new()
            {
                Axes = Toss() ? null : axes[..random.Next(1, rank + 1)],
                Normalization = (Normalization)random.Next(3),
            },
            Decomposition = rank >= 3 ? (Decomposition)random.Next(3) : Decomposition.Automatic,
            Transposed = Toss(),
            Granularity = Toss() ? Fine : new(),
        })
        {
            IsReal = Toss(),
            IsSingle = Toss(),
        };
    }
}
