using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Reflection.Emit;
using Twiddle.Code;

namespace Twiddle.Backends.Net;

/// <summary>The memory that a routine's IL reads. Each method gets it as its first argument, which also keeps it alive.</summary>
internal sealed unsafe class IlTables
{
    public byte* Constants;
    public byte* Indices;
    public byte* Pool;

    public AlignedMemory[] Owners { get; set; } = [];
}

/// <summary>Emits a routine as dynamic methods, which the JIT optimises at once and the collector can free.</summary>
[RequiresDynamicCode("Emits IL.")]
internal sealed unsafe class IlBackend
{
    private readonly List<double> pool = [];
    private readonly List<double[]> pooled = [];

    private IlBackend(Target target, Func<MethodInfo, MethodInfo>? substitute) => (Target, Selection, Substitute) = (target, new(target), substitute);

    public Target Target { get; }

    public NetSelection Selection { get; }

    /// <summary>Lets a test run code for a processor that it does not have, by standing in for that processor's intrinsics.</summary>
    public Func<MethodInfo, MethodInfo>? Substitute { get; }

    /// <summary>The code of each phase.</summary>
    public static List<PhaseCode> Compile(Routine routine, Func<MethodInfo, MethodInfo>? substitute = null)
    {
        var backend = new IlBackend(routine.Target, substitute);
        var methods = Phase.Of(routine).ConvertAll(phase => IlStatements.Compile(backend, phase.Body, counters: 0));
        AlignedMemory[] memory = [AlignedMemory.Of(routine.Constants, routine.Target), AlignedMemory.Of(routine.Indices), AlignedMemory.Of(backend.pool, routine.Target)];
        var tables = new IlTables { Constants = memory[0].Start, Indices = memory[1].Start, Pool = memory[2].Start, Owners = memory };
        return methods.ConvertAll(method => method.CreateDelegate<PhaseCode>(tables));
    }

    public static DynamicMethod NewMethod(string name, params Type[] parameters) =>
        new($"Twiddle{name}", typeof(void), [typeof(IlTables), .. parameters], typeof(IlBackend).Module, skipVisibility: true) { InitLocals = false };

    /// <summary>Where a constant vector is in the pool, in bytes. The JIT would keep its own constants in registers that a block needs.</summary>
    public long PoolOffsetOf(double[] lanes)
    {
        int index = pooled.FindLastIndex(known => known.AsSpan().SequenceEqual(lanes));
        if (index < 0)
        {
            index = pooled.Count;
            pooled.Add(lanes);
            pool.AddRange(lanes);
            pool.AddRange(new double[Target.Lanes - lanes.Length]);
        }
        return (long)index * Target.Lanes * Target.ScalarBytes;
    }
}
