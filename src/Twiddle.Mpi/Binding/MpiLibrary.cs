using System.Runtime.InteropServices;

namespace Twiddle.Mpi.Binding;

/// <summary>
/// The functions of the process's MPI library. Those that start an operation return its request. Threads take turns for each
/// call and not for a whole operation, so that one which waits on its communicator never holds up another.
/// </summary>
internal sealed unsafe class MpiLibrary
{
    private static readonly Lazy<MpiLibrary> Loaded = new(() => new(LibrarySearch.Load()));

    private readonly Lock turn = new();
    private readonly nint library;
    private readonly delegate* unmanaged<byte*, int, nint, int, int, nint, nint*, int> send, receive;
    private readonly delegate* unmanaged<void*, void*, int, nint, nint, nint, nint*, int> reduce;
    private readonly delegate* unmanaged<nint*, int*, nint, int> test;

    private MpiLibrary(nint library)
    {
        this.library = library;
        byte* text = stackalloc byte[MpiConstants.LongestText];
        int length;
        _ = ((delegate* unmanaged<byte*, int*, int>)Function("MPI_Get_library_version"))(text, &length);
        string version = Marshal.PtrToStringUTF8((nint)text)!;
        Name = string.Join(' ', version.Split(',', '\n')[0].Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries));
        bool isMpich = Array.Exists(["MPICH", "MVAPICH", "Intel(R) MPI"], family => version.Contains(family, StringComparison.Ordinal));
        Constants = MpiConstants.OfOpenMpi(library)
            ?? (isMpich ? MpiConstants.Mpich : throw new MpiException($"The MPI library, {Name}, is neither Open MPI nor of the MPICH family."));
        send = (delegate* unmanaged<byte*, int, nint, int, int, nint, nint*, int>)Function("MPI_Isend");
        receive = (delegate* unmanaged<byte*, int, nint, int, int, nint, nint*, int>)Function("MPI_Irecv");
        reduce = (delegate* unmanaged<void*, void*, int, nint, nint, nint, nint*, int>)Function("MPI_Iallreduce");
        test = (delegate* unmanaged<nint*, int*, nint, int>)Function("MPI_Test");
    }

    public static MpiLibrary Instance => Loaded.Value;

    public string Name { get; }

    public MpiConstants Constants { get; }

    public bool HasStarted => Flag("MPI_Initialized");

    public bool HasEnded => Flag("MPI_Finalized");

    public void Start()
    {
        int provided;
        Check(((delegate* unmanaged<void*, void*, int, int*, int>)Function("MPI_Init_thread"))(null, null, MpiConstants.ThreadSerialized, &provided));
    }

    public void End() => Check(((delegate* unmanaged<int>)Function("MPI_Finalize"))());

    public void Abort(int status) => _ = ((delegate* unmanaged<nint, int, int>)Function("MPI_Abort"))(Constants.World, status);

    public int RankIn(nint communicator) => Ask("MPI_Comm_rank", communicator);

    public int SizeOf(nint communicator) => Ask("MPI_Comm_size", communicator);

    public bool JoinsTwoGroups(nint communicator) => Ask("MPI_Comm_test_inter", communicator) != 0;

    public nint Duplicate(nint communicator, nint* copy)
    {
        nint request = 0;
        lock (turn)
            Check(((delegate* unmanaged<nint, nint*, nint*, int>)Function("MPI_Comm_idup"))(communicator, copy, &request));
        return request;
    }

    public void ReturnErrors(nint communicator)
    {
        lock (turn)
            Check(((delegate* unmanaged<nint, nint, int>)Function("MPI_Comm_set_errhandler"))(communicator, Constants.ErrorsReturn));
    }

    public void Free(nint communicator)
    {
        lock (turn)
            Check(((delegate* unmanaged<nint*, int>)Function("MPI_Comm_free"))(&communicator));
    }

    public nint Transfer(bool isSending, byte* data, int bytes, int peer, nint communicator)
    {
        nint request = 0;
        lock (turn)
            Check((isSending ? send : receive)(data, bytes, Constants.Byte, peer, 0, communicator, &request));
        return request;
    }

    public nint Minimum(long* own, long* least, int count, nint communicator)
    {
        nint request = 0;
        lock (turn)
            Check(reduce(own, least, count, Constants.Int64, Constants.Minimum, communicator, &request));
        return request;
    }

    public nint Broadcast(void* data, int bytes, int root, nint communicator)
    {
        nint request = 0;
        lock (turn)
            Check(((delegate* unmanaged<void*, int, nint, int, nint, nint*, int>)Function("MPI_Ibcast"))(data, bytes, Constants.Byte, root, communicator, &request));
        return request;
    }

    /// <summary>Lets the library make progress. A request that is done is freed, and must not be used again.</summary>
    public bool IsDone(nint request)
    {
        int isDone;
        lock (turn)
            Check(test(&request, &isDone, Constants.IgnoreStatus));
        return isDone != 0;
    }

    private nint Function(string name) => NativeLibrary.TryGetExport(library, name, out nint address)
        ? address
        : throw new MpiException($"The library has no {name}, so it is not an MPI library of version 3 or later.");

    private bool Flag(string function)
    {
        int flag;
        lock (turn)
            Check(((delegate* unmanaged<int*, int>)Function(function))(&flag));
        return flag != 0;
    }

    private int Ask(string function, nint communicator)
    {
        int answer;
        lock (turn)
            Check(((delegate* unmanaged<nint, int*, int>)Function(function))(communicator, &answer));
        return answer;
    }

    private void Check(int code)
    {
        if (code != MpiConstants.Success)
            throw Explain(code);
    }

    private MpiException Explain(int code)
    {
        byte* text = stackalloc byte[MpiConstants.LongestText];
        int length;
        _ = ((delegate* unmanaged<int, byte*, int*, int>)Function("MPI_Error_string"))(code, text, &length);
        return new($"{Name} failed: {Marshal.PtrToStringUTF8((nint)text)}");
    }
}
