using System.Runtime.CompilerServices;
using Twiddle.Code;

namespace Twiddle.Runtime;

/// <summary>
/// One shared phase of one call. Each thread's local scratch lies <paramref name="localBytes"/> past that of the one
/// before.
/// </summary>
internal readonly unsafe struct SharedPhase(
    PhaseCode code,
    byte* input,
    byte* output,
    byte* work,
    byte* scratch,
    Frame* caller,
    long localBytes) : ILoop
{
    [SkipLocalsInit]
    public void Run(long first, long end, int seat)
    {
        Unsafe.SkipInit(out Frame frame);
        frame.Local = caller->Local + seat * localBytes;
        frame.InputImaginary = caller->InputImaginary;
        frame.OutputImaginary = caller->OutputImaginary;
        frame.Operands = caller->Operands;
        frame.First = first;
        frame.End = end;
        code(input, output, work, scratch, &frame);
    }
}
