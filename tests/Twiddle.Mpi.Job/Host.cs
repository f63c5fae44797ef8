using System.Runtime.InteropServices;
using Twiddle.Mpi.Binding;

namespace Twiddle.Mpi.Job;

/// <summary>
/// A program that runs MPI by itself, and lends Twiddle a communicator of the even ranks or of the odd ones.
/// </summary>
internal static unsafe class Host
{
    public static void Run(string libraryName)
    {
        // With no word from the launcher, only the loaded library shows which family is meant.
        Environment.SetEnvironmentVariable("PMI_SIZE", null);
        Environment.SetEnvironmentVariable("PMI_RANK", null);
        Environment.SetEnvironmentVariable("MPI_LOCALNRANKS", null);
        nint library = NativeLibrary.Load(libraryName);
        nint Function(string name) => NativeLibrary.GetExport(library, name);
        Check.That(Thrown(() => Communicator.Adopt(1)) is MpiException, "nothing can be adopted before MPI starts");
        Check.That(((delegate* unmanaged<void*, void*, int>)Function("MPI_Init"))(null, null) == 0, "MPI starts");

        var mpi = MpiLibrary.Instance;
        int rank = mpi.RankIn(mpi.Constants.World), size = mpi.SizeOf(mpi.Constants.World);
        nint half = 0;
        var split = (delegate* unmanaged<nint, int, int, nint*, int>)Function("MPI_Comm_split");
        Check.That(split(mpi.Constants.World, rank % 2, rank, &half) == 0, "the ranks split");
        var refusal = Thrown(() => Communicator.Adopt(mpi.Constants.NullCommunicator));
        Check.That(refusal is ArgumentException, "the null communicator is refused");

        // The host waits for a message with the tag that Twiddle uses, all through the transforms.
        int sent = 100 + rank, received = 0, peer = mpi.SizeOf(half) - 1 - mpi.RankIn(half);
        nint waiting = mpi.Transfer(isSending: false, (byte*)&received, sizeof(int), peer, half);
        var adopted = Communicator.Adopt(half);
        Check.That(
            (adopted.Rank, adopted.Size) == (rank / 2, (size + 1 - rank % 2) / 2),
            "the ranks are those of the host's communicator");
        new Case([4, 3 + rank % 2], new()).Run(adopted);
        var other =
            new Thread(() => Check.That(Thrown(adopted.Barrier) is MpiException, "MPI_Init allows no other thread"));
        other.Start();
        other.Join();
        adopted.Dispose();
        Check.That(Thrown(adopted.Barrier) is ObjectDisposedException, "a disposed communicator is refused");
        nint sending = mpi.Transfer(isSending: true, (byte*)&sent, sizeof(int), peer, half);
        foreach (nint request in (nint[])[sending, waiting])
            SpinWait.SpinUntil(() => mpi.IsDone(request));
        Check.That(received == 100 + 2 * peer + rank % 2, "the host gets its own message");

        using (var world = Communicator.Start())
            Check.Group(world, "host", () => Check.That(world.Size == size, "Start joins a running MPI"));
        Check.That(!mpi.HasEnded, "the host ends MPI");
        mpi.End();
        Check.That(Thrown(() => Communicator.Start()) is MpiException, "MPI does not start twice");
    }

    private static Exception? Thrown(Action call)
    {
        try
        {
            call();
            return null;
        }
        catch (Exception thrown)
        {
            return thrown;
        }
    }
}
