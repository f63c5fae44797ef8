using System.Numerics;

namespace Twiddle.Mpi.Job;

/// <summary>Mistakes that every rank must hear of, and after which the communicator still works.</summary>
internal static class Errors
{
    public static void Run(Communicator world)
    {
        void Refused(Action call, params string[] words) => Check.AllThrow<ArgumentException>(world, call, words);
        Refused(() => DistributedFft.Plan<double>(world, [4, 0]), "at least 1, not 0");
        Refused(() => DistributedFft.Plan<double>(world, -5), "at least 1, not -5");
        Refused(() => DistributedFft.Plan<double>(world, []), "axes");
        Refused(() => DistributedFft.Plan<double>(world, long.MaxValue), "limit");
        Refused(() => DistributedFft.Plan<double>(world, [1 << 30, 1 << 30, 1 << 30]), "limit");
        Refused(() => DistributedFft.Plan<double>(world, [4, 4], new() { Plan = new() { Axes = [2] } }), "Axes has 2");
        PlanOptions strided = new() { InputStrides = [8, 1] };
        Refused(() => DistributedFft.Plan<double>(world, [4, 4], new() { Plan = strided }), "strides");
        PlanOptions ofThree = new() { Formula = Formula.Parse("F(3)") };
        Refused(() => DistributedFft.Plan<double>(world, [4, 4], new() { Plan = ofThree }), "3 rows");
        PlanOptions unknown = new() { Algorithm = "quick" };
        Refused(() => DistributedFft.Plan<double>(world, [1, 1], new() { Plan = unknown }), "quick");
        DistributedOptions pencils = new() { Decomposition = Decomposition.Pencils };
        Refused(() => DistributedFft.Plan<double>(world, [4, 4], pencils), "Pencils", "4×4");

        var (plan, twin) = (DistributedFft.Plan<double>(world, [8, 4]), DistributedFft.Plan<double>(world, [8, 4]));
        int length = (int)plan.InputBox.Length;
        Complex[] ones = [.. Enumerable.Repeat(Complex.One, length)], output = new Complex[length + 1];
        bool isLast = world.Rank == world.Size - 1;
        string culprit = world.Size == 1 ? "" : $"Rank {world.Size - 1}: ";
        Refused(() => plan.Forward(ones, output.AsSpan(0, isLast ? length - 1 : length)), culprit + "output has");
        Refused(
            () => plan.Forward(isLast ? output.AsSpan(1) : ones, output.AsSpan(0, length)),
            culprit + "input and output partly overlap");
        Check.AllThrow<MpiException>(
            world,
            () => world.Together(() => Check.That(!isLast, "the disk has room")),
            culprit + "Failed: the disk has room");
        if (world.Size > 1)
        {
            string other = $"rank {world.Size - 1} asked";
            Refused(() => DistributedFft.Plan<double>(world, [8, isLast ? 0 : 4]), "disagree", other, "8×4", "8×0");
            Refused(() => DistributedFft.Plan<double>(world, 64, new() { Transposed = isLast }), other, "transposed");
            PlanOptions scaled = new() { Normalization = isLast ? Normalization.Ortho : default };
            Refused(() => DistributedFft.Plan<double>(world, 64, new() { Plan = scaled }), other, "Ortho");
            object Usual() => DistributedFft.Plan<double>(world, 64);
            Refused(() => _ = isLast ? DistributedFft.Plan<float>(world, 64) : Usual(), other, "float", "double");
            Refused(() => _ = isLast ? DistributedFft.PlanReal<double>(world, 64) : Usual(), other, "real", "complex");
            Refused(() => (isLast ? twin : plan).Forward(ones, output.AsSpan(0, length)), other);
            Refused(
                isLast ? () => plan.Inverse(ones, ones) : () => plan.Forward(ones, ones), other, "inverse", "forward");
            Refused(isLast ? world.Barrier : () => plan.Forward(ones, ones), other, "barrier");
        }
        Check.That(output.All(value => value == 0) && ones.All(value => value == 1), "a refused call writes nothing");

        plan.Forward(ones, ones);
        Check.That(ones[0] == (world.Rank == 0 ? 32 : 0), "the plan works after all that");

        // The runtime finds a null reference by a signal, which the MPI library must not have taken over.
        Check.AllThrow<NullReferenceException>(
            world,
            () => Console.Write(Environment.GetEnvironmentVariable("TWIDDLE_UNSET")!.Length),
            "Object reference");
    }
}
