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
        var map = (delegate* unmanaged<nint, nint, int, int, int, nint, nint>)NativeLibrary.GetExport(Libc, "mmap");
        nint start = map(0, inside + 2 * page, NoAccess, PrivateAnonymous, -1, 0);
        Assert.NotEqual(-1, start);
        mappings.Add((start, inside + 2 * page));
        var protect = (delegate* unmanaged<nint, nint, int, int>)NativeLibrary.GetExport(Libc, "mprotect");
        Assert.Equal(0, protect(start + page, inside, ReadAndWrite));
        return new((void*)(start + page + (endsAtGuard ? inside - bytes : 0)), bytes);
    }

    public void Dispose()
    {
        var unmap = (delegate* unmanaged<nint, nint, int>)NativeLibrary.GetExport(Libc, "munmap");
        foreach (var mapping in mappings)
            unmap(mapping.Start, mapping.Bytes);
    }
}
