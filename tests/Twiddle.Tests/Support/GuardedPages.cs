using System.Runtime.InteropServices;

namespace Twiddle.Tests;

/// <summary>Buffers that end just before a page that cannot be touched, or start just after one.</summary>
internal sealed unsafe class GuardedPages(bool endsAtGuard) : IDisposable
{
    private const int NoAccess = 0, ReadAndWrite = 3, PrivateAnonymous = 0x22;

    private static readonly nint Libc = NativeLibrary.Load("libc.so.6");

    private readonly List<(nint Start, nint Bytes)> mappings = [];

    public Span<byte> Allocate(int bytes)
    {
        nint page = Environment.SystemPageSize, inside = (bytes + page - 1) / page * page;
        nint start = ((delegate* unmanaged<nint, nint, int, int, int, nint, nint>)NativeLibrary.GetExport(Libc, "mmap"))(0, inside + 2 * page, NoAccess, PrivateAnonymous, -1, 0);
        Assert.NotEqual(-1, start);
        mappings.Add((start, inside + 2 * page));
        Assert.Equal(0, ((delegate* unmanaged<nint, nint, int, int>)NativeLibrary.GetExport(Libc, "mprotect"))(start + page, inside, ReadAndWrite));
        return new((void*)(start + page + (endsAtGuard ? inside - bytes : 0)), bytes);
    }

    public void Dispose() => mappings.ForEach(mapping => ((delegate* unmanaged<nint, nint, int>)NativeLibrary.GetExport(Libc, "munmap"))(mapping.Start, mapping.Bytes));
}
