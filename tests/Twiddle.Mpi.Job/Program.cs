using Twiddle.Mpi;
using Twiddle.Mpi.Job;

// What the ranks of a test's job run. A failed check is an unhandled exception; rank 0 prints a line for each group
// that has passed.
switch (args)
{
    case ["transforms", var seed, var count]:
        using (var world = Communicator.Start())
        {
            Check.Group(world, "transforms", () =>
                Transforms.Run(world, int.Parse(seed, provider: null), int.Parse(count, provider: null)));
            Check.Group(world, "errors", () => Errors.Run(world));
            Console.Write(world.Rank == 0 ? $"{world.Size} ranks on {world.Library}\n" : "");
        }
        break;
    case ["large"]:
        using (var world = Communicator.Start())
        {
            Check.Group(world, "memory", () => LargeData.CheckMemory(world));
            Check.Group(world, "long message", () => LargeData.SendPast32Bits(world));
        }
        break;
    case ["busy"]:
        using (var world = BusyStart.Run())
            Check.Group(world, "busy start", () => Check.That(world.Size == 2, "both ranks have started"));
        break;
    case ["threads"]:
        Threads.Run();
        break;
    case ["adopt", var handle]:
        using (var adopted = Communicator.Adopt(nint.Parse(handle, provider: null)))
            Check.Group(adopted, "adopted", () => new Case([4, 3], new()).Run(adopted));
        break;
    case ["host", var library]:
        Host.Run(library);
        break;
    case ["fail", var way]:
        return Failures.Run(way);
    default:
        return 2;
}
return 0;
