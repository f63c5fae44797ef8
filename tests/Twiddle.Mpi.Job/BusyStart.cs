using System.Runtime.InteropServices;

namespace Twiddle.Mpi.Job;

/// <summary>
/// Starts MPI while another thread maps and unmaps memory, as the runtime's own threads may at any time.
/// </summary>
internal static partial class BusyStart
{
    private const int PageBytes = 4096, ReadAndWrite = 3, PrivateAndAnonymous = 0x22, NotNeeded = 4;

    public static Communicator Run()
    {
        using var started = new CancellationTokenSource();
        var mapper = new Thread(() =>
        {
            while (!started.IsCancellationRequested)
            {
                nint page = Map(0, PageBytes, ReadAndWrite, PrivateAndAnonymous, -1, 0);
                bool succeeds = Advise(page, PageBytes, NotNeeded) == 0 && Unmap(page, PageBytes) == 0;
                Check.That(succeeds, "a page is mapped and unmapped");
            }
        });
        mapper.Start();
        var world = Communicator.Start();
        started.Cancel();
        mapper.Join();
        return world;
    }

    [LibraryImport("libc", EntryPoint = "mmap")]
    private static partial nint Map(nint address, nint bytes, int protection, int flags, int file, nint offset);

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint address, nint bytes, int advice);

    [LibraryImport("libc", EntryPoint = "munmap")]
    private static partial int Unmap(nint address, nint bytes);
}
