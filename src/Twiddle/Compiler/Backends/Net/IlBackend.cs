using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.InteropServices;
using Twiddle.Code;

namespace Twiddle.Backends.Net;

/// <summary>
/// The memory that a routine's IL reads. Each method gets it as its first argument, which also keeps it alive.
/// </summary>
internal sealed unsafe class IlTables
{
    public byte* Constants;
    public byte* Indices;
    public byte* Pool;

    public AlignedMemory[] Owners { get; set; } = [];
}

/// <summary>
/// Emits a routine as dynamic methods, which the collector can free. All are machine code by the time that it returns.
/// </summary>
[RequiresDynamicCode("Emits IL.")]
internal sealed unsafe class IlBackend
{
    private readonly List<double> pool = [];
    private readonly Dictionary<double[], int> pooled = new(new SameBits());
    private readonly SideWork compiling = new();

    private IlBackend(Target target, Func<MethodInfo, MethodInfo>? substitute)
    {
        Target = target;
        Selection = new(target);
        Substitute = substitute;
    }

    private delegate void OpenPhaseCode(
        IlTables? tables, byte* input, byte* output, byte* work, byte* scratch, Frame* frame);

    private delegate void PieceCode(IlTables? tables, byte* handover);

    public Target Target { get; }

    public NetSelection Selection { get; }

    /// <summary>
    /// Lets a test run code for a processor that it does not have, by standing in for that processor's intrinsics.
    /// </summary>
    public Func<MethodInfo, MethodInfo>? Substitute { get; }

    /// <summary>The code of each phase.</summary>
    public static List<PhaseCode> Compile(Routine routine, Func<MethodInfo, MethodInfo>? substitute = null)
    {
        var backend = new IlBackend(routine.Target, substitute);
        var methods = Phase.Of(routine).ConvertAll(phase => IlStatements.Compile(backend, phase.Body, counters: 0));
        var constants = AlignedMemory.Of(routine.Constants, routine.Target);
        var indices = AlignedMemory.Of(routine.Indices);
        var pool = AlignedMemory.Of(backend.pool, routine.Target);
        var tables = new IlTables
        {
            Constants = constants.Start,
            Indices = indices.Start,
            Pool = pool.Start,
            Owners = [constants, indices, pool],
        };
        backend.compiling.Finish();
        return methods.ConvertAll(method => method.CreateDelegate<PhaseCode>(tables));
    }

    /// <summary>A method with the arguments of a <see cref="PhaseCode"/> after its tables.</summary>
    public DynamicMethod NewPhase(Action<ILGenerator> emitBody)
    {
        var region = typeof(byte*);
        var method = NewMethod("Phase", emitBody, region, region, region, region, typeof(Frame*));
        compiling.Add(() => method.CreateDelegate<OpenPhaseCode>()(null, null, null, null, null, null));
        return method;
    }

    /// <summary>A method for a piece of a long block, which takes the memory that the pieces hand over in.</summary>
    public DynamicMethod NewPiece(Action<ILGenerator> emitBody)
    {
        var method = NewMethod("Piece", emitBody, typeof(byte*));
        compiling.Add(() => method.CreateDelegate<PieceCode>()(null, null));
        return method;
    }

    /// <summary>
    /// Where a constant vector is in the pool, in bytes. The JIT would keep its own constants in registers that a block
    /// needs.
    /// </summary>
    public long PoolOffsetOf(double[] lanes)
    {
        if (!pooled.TryGetValue(lanes, out int start))
        {
            pooled[lanes] = start = pool.Count;
            pool.AddRange(lanes);
            pool.AddRange(new double[Target.Lanes - lanes.Length]);
        }
        return (long)start * Target.ScalarBytes;
    }

    /// <summary>
    /// The JIT compiles a method only when it is called. So it returns at once if it has no tables, and is called so.
    /// </summary>
    private static DynamicMethod NewMethod(string name, Action<ILGenerator> emitBody, params Type[] parameters)
    {
        Type[] all = [typeof(IlTables), .. parameters];
        var method = new DynamicMethod(
            $"Twiddle{name}", typeof(void), all, typeof(IlBackend).Module, skipVisibility: true);
        method.InitLocals = false;
        var il = method.GetILGenerator();
        var end = il.DefineLabel();
        il.Emit(OpCodes.Ldarg_0);
        il.Emit(OpCodes.Brfalse, end);
        emitBody(il);
        il.MarkLabel(end);
        il.Emit(OpCodes.Ret);
        return method;
    }

    private sealed class SameBits : IEqualityComparer<double[]>
    {
        public bool Equals(double[]? a, double[]? b) =>
            MemoryMarshal.AsBytes(a.AsSpan()).SequenceEqual(MemoryMarshal.AsBytes(b.AsSpan()));

        public int GetHashCode(double[] lanes) => lanes[0].GetHashCode() + lanes.Length;
    }
}
