using System.Runtime.InteropServices;
using System.Text.Unicode;

namespace Twiddle.Native;

/// <summary>Keeps exceptions from the host, where they would end the process, and notes their reasons.</summary>
internal static class Boundary
{
    private const int ReasonBytes = 1024;

    [ThreadStatic]
    private static byte[]? reason;

    /// <summary>
    /// The result of some work; 0 if it throws. It runs in the default floating-point modes, so that the host's traps
    /// do not fire and its rounding does not get into the tables.
    /// </summary>
    public static nint OrZero(Func<nint> work)
    {
        var modes = LibC.ResetArithmetic();
        try
        {
            return work();
        }
        catch (Exception failure)
        {
            Note(failure);
            return 0;
        }
        finally
        {
            LibC.RestoreArithmetic(modes);
        }
    }

    /// <summary>1 if some work ends well, and 0 if it throws.</summary>
    public static int Try(Action work) => (int)OrZero(() =>
    {
        work();
        return 1;
    });

    /// <summary>For a function that has no way to fail, and yet has.</summary>
    public static void Complain(Exception failure)
    {
        Note(failure);
        Try(() => LibC.Write($"twiddle: a transform was not done. {ReasonOf(failure)}\n", LibC.StandardError));
    }

    private static string ReasonOf(Exception failure) => failure switch
    {
        OutOfMemoryException => "There is not enough memory.",
        ArgumentException or IOException or InvalidDataException => failure.Message,
        _ => $"A fault in Twiddle: {failure.Message}",
    };

    private static void Note(Exception failure)
    {
        try
        {
            reason ??= GC.AllocateArray<byte>(ReasonBytes, pinned: true);
            Utf8.FromUtf16(ReasonOf(failure), reason.AsSpan(..^1), out _, out int written);
            reason[written] = 0;
        }
        catch (OutOfMemoryException)
        {
            // The caller still learns that it failed.
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "twiddle_last_error")]
    private static nint LastError() => reason is null ? 0 : Marshal.UnsafeAddrOfPinnedArrayElement(reason, 0);
}
