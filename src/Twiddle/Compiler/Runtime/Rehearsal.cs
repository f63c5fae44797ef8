using Twiddle.Backends.X86;
using Twiddle.Code;

namespace Twiddle.Runtime;

/// <summary>
/// Runs routines that do nothing, once in a process. The JIT then has compiled all that lies between a caller and a
/// routine's own code, so a plan's first call is no slower than its second.
/// </summary>
internal static unsafe class Rehearsal
{
    private static bool hasRunAlone;
    private static bool hasRunShared;

    /// <summary>Makes an executable ready for its first call.</summary>
    public static Executable Ready(Executable executable)
    {
        if (!hasRunAlone)
        {
            Run(executable.Target, new OpaqueCode(1, 0), scratch: 1);
            Run(executable.Target, new OpaqueCode(1, 0), scratch: Target.PageBytes);
            MachineCode.Rehearse();
            hasRunAlone = true;
        }
        if (executable.IsShared && !hasRunShared)
        {
            Run(executable.Target, new Rounds([2], [], Processors: 2), scratch: 0);
            hasRunShared = true;
        }
        executable.MapScratch();
        return executable;
    }

    private static void Run(Target target, Statement body, long scratch)
    {
        var memory = new MemoryNeeds(Work: 0, scratch, Local: 0, CanOverwriteInput: true, Region.Output);
        var routine = new Routine(target, [body], memory, [], []);
        new Executable(routine, [DoNothing]).Run(null, null, 0);
    }

    private static void DoNothing(byte* input, byte* output, byte* work, byte* scratch, Frame* frame)
    {
    }
}
