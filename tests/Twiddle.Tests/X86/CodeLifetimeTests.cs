using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Twiddle.Backends.X86;
using Twiddle.Code;
using Twiddle.Lowering;
using Twiddle.Machines;
using Twiddle.Runtime;

namespace Twiddle.Tests;

/// <summary>Executable memory and the collector. These count all of a process's code, so they run alone.</summary>
[Trait("Speed", "Quick")]
[Collection(nameof(CodeLifetimeTests)), CollectionDefinition(nameof(CodeLifetimeTests), DisableParallelization = true)]
public unsafe class CodeLifetimeTests
{
    private static readonly Target Host = Target.Of<double>();

    public CodeLifetimeTests() =>
        Skip.IfNot(System.Runtime.Intrinsics.X86.Avx2.IsSupported && !OperatingSystem.IsMacOS(), "Needs AVX2.");

    [SkippableFact]
    public void AShortPlanIsAPlainFunctionInPagesThatCannotBeWritten()
    {
        var executable = Compile("F(16)");
        Complex[] data = Vectors.Random(16, 1), expected = Formula.Parse("F(16)").Evaluate(data);
        nint entry = executable.Entry(isInPlace: true);
        Assert.NotEqual(0, entry);
        fixed (Complex* start = data)
            ((delegate* unmanaged<Complex*, Complex*, void>)entry)(start, start);
        Vectors.AssertClose(expected, data, 1e-15, "F(16)");
        Assert.True(IsExecutableAndNotWritable(entry));
        GC.KeepAlive(executable);
    }

    [SkippableFact]
    public void CodeGoesWithItsPlan()
    {
        long before = BytesAfterCollecting();
        long during = WhileKeeping(20, BytesAfterCollecting);
        Assert.InRange(during - before, 20 * Target.PageBytes, long.MaxValue);
        Assert.InRange(BytesAfterCollecting(), 0, before);
    }

    [SkippableFact]
    public void CodeOutlivesAFinalizerThatHandsItOn()
    {
        long before = BytesAfterCollecting();
        Heirloom.Abandon();
        Assert.InRange(BytesAfterCollecting(), before + 1, long.MaxValue);
        Heirloom.UseAndDrop();
        Assert.InRange(BytesAfterCollecting(), 0, before);
    }

    /// <summary>
    /// The code marks its output, counts for a while, and marks it again. Nothing but the call keeps it alive. A
    /// collection that had to wait for it could never end between the marks, however long it counted.
    /// </summary>
    [SkippableFact]
    public void TheCollectorRunsDuringALongCallAndLeavesItsCode()
    {
        double* marks = stackalloc double[2];
        nint output = (nint)marks;
        for (long count = 1 << 27; count <= 1L << 35; count *= 4)
        {
            marks[0] = marks[1] = 0;
            var caller = new Thread(() => Counting(count).Run(null, (byte*)output, 0));
            caller.Start();
            while (Volatile.Read(ref marks[0]) == 0)
                Thread.Yield();
            BytesAfterCollecting();
            bool wasRunning = Volatile.Read(ref marks[1]) == 0;
            caller.Join();
            if (wasRunning)
                return;
        }
        Assert.Fail("The collector waited for every call.");
    }

    private static Executable Compile(string text) =>
        Planning.Compiler.Compile(Formula.Parse(text), Host, DataLayout.Complex, DataLayout.Complex);

    private static Executable Counting(long count)
    {
        static Block Mark(int place) => new(
        [
            new(0, new(Operation.Constant, 1) { Values = [1] }),
            new(-1, new(Operation.Store, 1, Expression.Register(0, 1)) { Address = new(0, place), Count = 1 }),
        ]);
        var sweep = new Sweep("", [new(Region.Output, 0, [])], [new Loop(count, [Mark(0)]), Mark(1)]);
        var routine = new Routine(Host, [sweep], new(0, 0, 0, CanOverwriteInput: true, Region.Output), [], []);
        return new(routine, MachineCode.Load(routine)!);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static long WhileKeeping(int plans, Func<long> measure)
    {
        var kept = Enumerable.Range(2, plans).Select(length => Compile($"F({length})")).ToList();
        long measured = measure();
        GC.KeepAlive(kept);
        return measured;
    }

    private static long BytesAfterCollecting()
    {
        for (int i = 0; i < 3; i++)
        {
            GC.Collect();
            GC.WaitForPendingFinalizers();
        }
        return CodePages.TotalBytes;
    }

    private static bool IsExecutableAndNotWritable(nint address)
    {
        if (OperatingSystem.IsWindows())
        {
            const int InformationBytes = 48, ProtectionField = 9, ExecuteRead = 0x20;
            int* information = stackalloc int[InformationBytes / sizeof(int)];
            nint query = NativeLibrary.GetExport(NativeLibrary.Load("kernel32.dll"), "VirtualQuery");
            ((delegate* unmanaged<nint, int*, nint, nint>)query)(address, information, InformationBytes);
            return information[ProtectionField] == ExecuteRead;
        }
        static long Hex(string text) => long.Parse(text, NumberStyles.HexNumber, CultureInfo.InvariantCulture);
        bool HoldsAddress(string[] range) => Hex(range[0]) <= address && address < Hex(range[1]);
        return File.ReadLines("/proc/self/maps").First(line => HoldsAddress(line.Split('-', ' '))).Split()[1] == "r-xp";
    }

    private sealed class Heirloom
    {
        private static Executable? rescued;

        private readonly Executable executable = Compile("F(4)");

        ~Heirloom() => rescued = executable;

        [MethodImpl(MethodImplOptions.NoInlining)]
        public static void Abandon() => GC.KeepAlive(new Heirloom());

        [MethodImpl(MethodImplOptions.NoInlining)]
        public static void UseAndDrop()
        {
            Assert.Equal([4, 0, 0, 0], new Engine(Host).Run(rescued!, [1, 1, 1, 1], 4));
            rescued = null;
        }
    }
}
