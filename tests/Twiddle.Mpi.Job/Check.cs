namespace Twiddle.Mpi.Job;

internal static class Check
{
    public static void That(bool holds, string claim)
    {
        if (!holds)
            throw new InvalidOperationException($"Failed: {claim}");
    }

    public static void Group(Communicator world, string name, Action checks)
    {
        checks();
        world.Barrier();
        if (world.Rank == 0)
            Console.WriteLine($"passed: {name}");
    }

    /// <summary>A collective call throws on every rank, with one message that has all of some words.</summary>
    public static void AllThrow<TException>(Communicator world, Action call, params string[] words)
        where TException : Exception
    {
        string message = "nothing";
        try
        {
            call();
        }
        catch (TException thrown)
        {
            message = thrown.Message;
        }
        That(message == world.Broadcast(message), $"'{message}' is what rank 0 got");
        That(words.All(message.Contains), $"'{message}' says {string.Join(", ", words)}");
    }
}
