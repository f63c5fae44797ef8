using System.Diagnostics;
using System.Runtime.CompilerServices;
using Twiddle.Backends.X86;
using Twiddle.Code;
using Twiddle.Lowering;
using Twiddle.Runtime;
using Twiddle.Shipped;

namespace Twiddle.Planning;

/// <summary>
/// The code of a finished formula, and the one place that decides when to compile it. What will be used again is
/// compiled at once. A one-off starts on the shipped kernels, which need no compiler. Once it has run for about as long
/// as compiling would take, a thread of the pool compiles the same operations, and later calls run those.
/// </summary>
internal sealed class KeptCode : IKept, IThreadPoolWorkItem
{
    /// <summary>In points times doublings of the length, each of which takes about a quarter of a nanosecond.</summary>
    private const long WorkToRepay = 20_000_000;

    /// <summary>What a call costs whatever its length, in the same unit.</summary>
    private const int CallWork = 200;

    /// <summary>Room for the code that a formula on the shipped kernels may later get.</summary>
    private const long LaterCodeBytes = 32 << 10;

    private readonly Lock compiling = new();
    private volatile Executable executable;

    /// <summary>Null once the code will not change again.</summary>
    private volatile Func<Executable>? compileLater;

    private long callsLeft;

    /// <param name="formula">A formula from the planner that <see cref="StartsShipped"/> calls for.</param>
    /// <param name="input">How its input lies.</param>
    /// <param name="output">How its output lies.</param>
    /// <param name="target">What it runs on.</param>
    /// <param name="isOneOff">Whether its size may never be met again.</param>
    public KeptCode(Formula formula, DataLayout input, DataLayout output, Target target, bool isOneOff)
    {
        if (!StartsShipped(target, isOneOff))
        {
            executable = Rehearsal.Ready(Compiler.Compile(formula, target, input, output));
            Bytes = executable.RetainedBytes;
            return;
        }

        // The shipped kernels are written with fused operations, and the compiler would order unfused ones differently.
        bool canKeepBits = CanCompile(target) && target.Machine.HasFma;
        executable = Compiler.OnShippedKernels(formula, target, input, output, canKeepBits);
        Bytes = executable.RetainedBytes + LaterCodeBytes;
        callsLeft = CallsToRepay(Math.Max(formula.Rows, formula.Columns));
        if (canKeepBits)
            compileLater = () => Compiler.Specialised(formula, target, input, output);
    }

    /// <summary>Code that exists already, and may be replaced after some calls.</summary>
    public KeptCode(Executable executable, Func<Executable>? compileLater = null, long calls = 0)
    {
        this.executable = executable;
        this.compileLater = compileLater;
        callsLeft = calls;
        Bytes = executable.RetainedBytes;
    }

    public long Bytes { get; }

    /// <summary>Whether <see cref="Use"/> will give the same from now on.</summary>
    public bool IsSettled => compileLater is null;

    /// <summary>Whether a formula must be planned for the shipped kernels.</summary>
    public static bool StartsShipped(Target target, bool isOneOff) =>
        (isOneOff || !CanCompile(target)) && ShippedProgram.Supports(target);

    public static long CallsToRepay(int length) => 2 + WorkToRepay / ((long)length * int.Log2(length) + CallWork);

    /// <summary>Counts a call, and gives what it is to run.</summary>
    public Executable Use()
    {
        if (callsLeft > 0 && !IsSettled && Interlocked.Decrement(ref callsLeft) == 0)
            Uninterrupted.Run(Queue);
        return executable;
    }

    /// <summary>
    /// Compiles on this thread what would otherwise be compiled later. If that fails, the old code goes on serving.
    /// </summary>
    public Executable Settle() => Uninterrupted.Run(() =>
    {
        lock (compiling)
        {
            try
            {
                if (compileLater is { } compile)
                    executable = compile();
            }
            catch (Exception failure) when (failure is not ThreadInterruptedException)
            {
                // On a thread of the pool an exception would end the process.
                Debugger.Log(0, nameof(Twiddle), $"A transform stays on the shipped kernels: {failure}");
            }
            compileLater = null;
            return executable;
        }
    });

    void IThreadPoolWorkItem.Execute() => Settle();

    private static bool CanCompile(Target target) => RuntimeFeature.IsDynamicCodeCompiled || MachineCode.Serves(target);

    private bool Queue() => Background.Queue(this);
}
