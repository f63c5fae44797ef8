using System.Diagnostics;
using System.Numerics;

namespace Twiddle.Mpi.Job;

/// <summary>Ways for rank 1 to fail while the others are in a transform.</summary>
internal static class Failures
{
    public static int Run(string way)
    {
        try
        {
            using var world = Communicator.Start();

            // A rank that expects shorter messages than it is sent makes MPI itself fail, in the middle of an exchange.
            var options = way == "exchange" && world.Rank == 1
                ? new DistributedOptions { Granularity = new(LongestMessage: 16) }
                : null;
            var plan = DistributedFft.Plan<double>(world, [4, 4], options);
            var data = new Complex[plan.InputBox.Length];
            switch (world.Rank == 1 ? way : null)
            {
                case "unhandled":
                    throw new InvalidDataException("The mesh is torn.");
                case "handled":
                    throw new IOException("The disk is full.");
                case "exit":
                    Environment.Exit(0);
                    break;
                case "killed":
                    Process.GetCurrentProcess().Kill();
                    break;
            }
            plan.Forward(data, data);
            world.Barrier();
            Console.WriteLine("finished");
        }
        catch (Exception failure) when (failure is IOException or MpiException or DllNotFoundException)
        {
            // Even a program that hides its failure from the launcher must not leave the others waiting.
            Console.Error.WriteLine(failure.Message);
        }
        return 0;
    }
}
