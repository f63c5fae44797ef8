using System.Runtime.InteropServices;
using System.Text;

namespace Twiddle.Native;

/// <summary>The host's C library, whose streams and memory the interface deals in.</summary>
internal static unsafe partial class LibC
{
    public const int EndOfFile = -1;

    private const string Name = "libc", Mathematics = "libm";

    /// <summary>FE_DFL_ENV.</summary>
    private const nint DefaultArithmetic = -1;

    public static nint StandardOutput => Stream("stdout");

    public static nint StandardError => Stream("stderr");

    /// <summary>Sets the default floating-point modes, and gives those that were in force.</summary>
    public static Arithmetic ResetArithmetic()
    {
        Arithmetic before;
        _ = GetArithmetic(&before);
        _ = SetArithmetic((Arithmetic*)DefaultArithmetic);
        return before;
    }

    public static void RestoreArithmetic(Arithmetic before) => _ = SetArithmetic(&before);

    /// <summary>Memory that starts on a cache line; 0 if there is not so much.</summary>
    public static nint Allocate(nuint count, int elementBytes)
    {
        nint memory = 0;
        bool fits = count <= nuint.MaxValue / (nuint)elementBytes;
        return fits && AllocateAligned(&memory, Target.CacheLineBytes, count * (nuint)elementBytes) == 0 ? memory : 0;
    }

    /// <summary>A string that the caller gives to <c>free</c>.</summary>
    public static nint Duplicate(string text)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text + '\0');
        var copy = NativeMemory.Alloc((nuint)bytes.Length);
        bytes.CopyTo(new Span<byte>(copy, bytes.Length));
        return (nint)copy;
    }

    public static void Write(string text, nint stream)
    {
        if (PutString(text, Given(stream)) == EndOfFile)
            throw Failure("The file cannot be written");
    }

    public static int Read(nint stream) => GetCharacter(Given(stream));

    /// <summary>Opens a file, uses it and closes it.</summary>
    public static void WithFile(nint path, string mode, Action<nint> use)
    {
        string name = Marshal.PtrToStringUTF8(path) ?? throw new ArgumentException("The file's name is null.");

        // With "e", a program that the host starts meanwhile does not inherit the file.
        nint stream = Open(path, mode + "e");
        if (stream == 0)
            throw Failure($"{name} cannot be opened");
        bool isClosed;
        try
        {
            use(stream);
        }
        finally
        {
            isClosed = Close(stream) == 0;
        }
        if (!isClosed)
            throw Failure($"{name} cannot be written");
    }

    private static nint Stream(string name) =>
        *(nint*)NativeLibrary.GetExport(NativeLibrary.GetMainProgramHandle(), name);

    private static nint Given(nint stream) => stream != 0 ? stream : throw new ArgumentException("The file is null.");

    private static IOException Failure(string what) => new($"{what}: {Marshal.GetLastPInvokeErrorMessage()}.");

    [LibraryImport(Name, EntryPoint = "posix_memalign")]
    private static partial int AllocateAligned(nint* memory, nuint alignment, nuint bytes);

    [LibraryImport(Name, EntryPoint = "fopen", StringMarshalling = StringMarshalling.Utf8, SetLastError = true)]
    private static partial nint Open(nint path, string mode);

    [LibraryImport(Name, EntryPoint = "fclose", SetLastError = true)]
    private static partial int Close(nint stream);

    [LibraryImport(Name, EntryPoint = "fputs", StringMarshalling = StringMarshalling.Utf8, SetLastError = true)]
    private static partial int PutString(string text, nint stream);

    [LibraryImport(Name, EntryPoint = "fgetc")]
    private static partial int GetCharacter(nint stream);

    [LibraryImport(Mathematics, EntryPoint = "fegetenv")]
    private static partial int GetArithmetic(Arithmetic* modes);

    [LibraryImport(Mathematics, EntryPoint = "fesetenv")]
    private static partial int SetArithmetic(Arithmetic* modes);

    /// <summary>Room for an fenv_t, which is largest on x86.</summary>
    [StructLayout(LayoutKind.Sequential, Size = 32)]
    public struct Arithmetic;
}
