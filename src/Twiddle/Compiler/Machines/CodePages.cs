using System.Runtime.InteropServices;

namespace Twiddle.Machines;

/// <summary>
/// Memory that holds machine code. It is written, and only then made executable, never to be written again. It goes
/// back to the system once nothing can reach this object, so keep that alive while the code runs.
/// </summary>
internal sealed unsafe class CodePages
{
    private static long totalBytes;

    private readonly Mapping mapping;

    private CodePages(byte* start, nuint bytes) => mapping = new(this, start, bytes);

    /// <summary>What all of them hold.</summary>
    public static long TotalBytes => Volatile.Read(ref totalBytes);

    public byte* Start => mapping.Start;

    public long Bytes => mapping.Bytes;

    /// <summary>Pages with a copy of some code; null if the system refuses them.</summary>
    public static CodePages? Holding(ReadOnlySpan<byte> code)
    {
        if (PageCalls.Host is not { } system)
            return null;
        nuint bytes = (nuint)Integers.RoundUp(code.Length, Target.PageBytes);
        byte* start = system.MapWritable(bytes);
        if (start is null)
            return null;
        code.CopyTo(new Span<byte>(start, code.Length));
        if (system.MakeExecutable(start, bytes))
            return new(start, bytes);
        system.Unmap(start, bytes);
        return null;
    }

    /// <summary>
    /// Another object's finalizer may still call the code, or hand it on. So this one watches the pages' owner, and
    /// frees them only when no finalizer can reach that either.
    /// </summary>
    private sealed class Mapping
    {
        private GCHandle owner;

        public Mapping(CodePages pages, byte* start, nuint bytes)
        {
            owner = GCHandle.Alloc(pages, GCHandleType.WeakTrackResurrection);
            Start = start;
            Bytes = (long)bytes;
            Interlocked.Add(ref totalBytes, Bytes);
            GC.AddMemoryPressure(Bytes);
        }

        ~Mapping()
        {
            if (!owner.IsAllocated)
                return;
            if (owner.Target is not null)
            {
                GC.ReRegisterForFinalize(this);
                return;
            }
            owner.Free();
            PageCalls.Host!.Unmap(Start, (nuint)Bytes);
            GC.RemoveMemoryPressure(Bytes);
            Interlocked.Add(ref totalBytes, -Bytes);
        }

        public byte* Start { get; }

        public long Bytes { get; }
    }
}
