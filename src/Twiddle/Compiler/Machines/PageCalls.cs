using System.Runtime.InteropServices;

namespace Twiddle.Machines;

/// <summary>The system's functions for pages of memory, on the platforms where they have been tested.</summary>
internal abstract unsafe class PageCalls
{
    /// <summary>Null on any other platform, or where the functions cannot be found.</summary>
    public static PageCalls? Host { get; } = Find();

    /// <summary>Null if the system refuses.</summary>
    public abstract byte* MapWritable(nuint bytes);

    /// <summary>In the same step the pages cease to be writable.</summary>
    public abstract bool MakeExecutable(byte* start, nuint bytes);

    public abstract void Unmap(byte* start, nuint bytes);

    private static PageCalls? Find()
    {
        if (RuntimeInformation.ProcessArchitecture != Architecture.X64)
            return null;
        if (OperatingSystem.IsWindows())
            return new Windows(NativeLibrary.Load("kernel32.dll"));
        if (!OperatingSystem.IsLinux())
            return null;

        // The C library is loaded already, whatever its name. A static program exports nothing.
        nint program = NativeLibrary.GetMainProgramHandle();
        return program != 0 && NativeLibrary.TryGetExport(program, "mmap", out _) ? new Linux(program) : null;
    }

    private sealed class Linux(nint library) : PageCalls
    {
        private const int Read = 1, Write = 2, Execute = 4, PrivateAnonymous = 0x22, NoFile = -1, Failed = -1;

        private readonly nint map = NativeLibrary.GetExport(library, "mmap");
        private readonly nint protect = NativeLibrary.GetExport(library, "mprotect");
        private readonly nint unmap = NativeLibrary.GetExport(library, "munmap");

        public override byte* MapWritable(nuint bytes)
        {
            var function = (delegate* unmanaged<nint, nuint, int, int, int, long, nint>)map;
            nint start = function(0, bytes, Read | Write, PrivateAnonymous, NoFile, 0);
            return start == Failed ? null : (byte*)start;
        }

        public override bool MakeExecutable(byte* start, nuint bytes) =>
            ((delegate* unmanaged<byte*, nuint, int, int>)protect)(start, bytes, Read | Execute) == 0;

        public override void Unmap(byte* start, nuint bytes) =>
            ((delegate* unmanaged<byte*, nuint, int>)unmap)(start, bytes);
    }

    private sealed class Windows(nint library) : PageCalls
    {
        private const int CommitAndReserve = 0x3000, Release = 0x8000, ReadWrite = 4, ExecuteRead = 0x20;
        private const nint ThisProcess = -1;

        private readonly nint allocate = NativeLibrary.GetExport(library, "VirtualAlloc");
        private readonly nint protect = NativeLibrary.GetExport(library, "VirtualProtect");
        private readonly nint flush = NativeLibrary.GetExport(library, "FlushInstructionCache");
        private readonly nint free = NativeLibrary.GetExport(library, "VirtualFree");

        public override byte* MapWritable(nuint bytes) =>
            ((delegate* unmanaged<nint, nuint, int, int, byte*>)allocate)(0, bytes, CommitAndReserve, ReadWrite);

        public override bool MakeExecutable(byte* start, nuint bytes)
        {
            int before;
            return ((delegate* unmanaged<byte*, nuint, int, int*, int>)protect)(start, bytes, ExecuteRead, &before) != 0
                && ((delegate* unmanaged<nint, byte*, nuint, int>)flush)(ThisProcess, start, bytes) != 0;
        }

        public override void Unmap(byte* start, nuint bytes) =>
            ((delegate* unmanaged<byte*, nuint, int, int>)free)(start, 0, Release);
    }
}
