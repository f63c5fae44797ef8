using System.Buffers.Text;
using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using Twiddle.Code;
using Twiddle.Plans;
using Twiddle.Runtime;

namespace Twiddle.Building;

/// <summary>
/// One direction of a plan, as the package's build step writes it for a <c>TwiddlePlan</c> item.
/// It is public only for that code, and checks nothing.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract unsafe class BuiltTransform
{
    /// <summary>The version of all that generated code relies on here. Code for any other is not used.</summary>
    internal const int Format = 1;

    private readonly string formulaText;
    private readonly int vectorBits;
    private readonly MemoryNeeds memory;
    private AlignedMemory? tableMemory;
    private byte* tableStart;

    /// <summary>Describes the code and the memory that it needs.</summary>
    /// <param name="formulaText">The formula that it runs.</param>
    /// <param name="vectorBits">The width of its widest vectors; 0 if it has none.</param>
    /// <param name="workScalars">The size of the work area, for which the output can serve.</param>
    /// <param name="workPasses">How many passes write to it.</param>
    /// <param name="scratchScalars">The size of the scratch.</param>
    /// <param name="localScalars">The size of the local area.</param>
    /// <param name="canOverwriteInput">Whether the input may be the same memory as what the first pass writes.</param>
    /// <param name="firstResult">What that pass writes: 1, the output; 2, the work area; 3, the scratch.</param>
    protected BuiltTransform(
        string formulaText, int vectorBits, long workScalars, int workPasses, long scratchScalars, long localScalars,
        bool canOverwriteInput, int firstResult)
    {
        this.formulaText = formulaText;
        this.vectorBits = vectorBits;
        memory = new(workScalars, scratchScalars, localScalars, canOverwriteInput, (Region)firstResult)
        {
            WorkPasses = workPasses,
        };
    }

    internal Formula Formula => field ??= Formula.Parse(formulaText);

    /// <summary>The bytes of the tables, in Base64.</summary>
    protected abstract ReadOnlySpan<byte> Tables { get; }

    /// <summary>Makes a transform known to the plans and the one-call methods.</summary>
    /// <param name="format">The version of this class that the code was written for.</param>
    /// <param name="key">The transform, its shape, its precision and its normalization.</param>
    /// <param name="make">Makes the transform when a plan needs it.</param>
    public static void Register(int format, string key, Func<BuiltTransform> make)
    {
        ArgumentNullException.ThrowIfNull(key);
        ArgumentNullException.ThrowIfNull(make);
        if (format == Format)
            BuiltPlans.Add(key, make);
    }

    internal Executable Load(Target target)
    {
        tableMemory = new(Base64.GetMaxDecodedFromUtf8Length(Tables.Length));
        tableStart = tableMemory.Start;
        Base64.DecodeFromUtf8(Tables, new Span<byte>(tableStart, (int)tableMemory.Bytes), out _, out _);
        if (RuntimeFeature.IsDynamicCodeCompiled)
            CompileMethods();
        var call = new OpaqueCode(Math.Max(1, vectorBits / 8 / target.ScalarBytes), tableMemory.Bytes);
        return new(new(target, [call], memory, [], []), [RunPhase]);
    }

    /// <summary>Runs the transform. All but the input and the output start on a cache line.</summary>
    /// <param name="input">The caller's input.</param>
    /// <param name="output">The caller's output.</param>
    /// <param name="work">The work area, which may be the output.</param>
    /// <param name="scratch">The scratch.</param>
    /// <param name="local">The local area.</param>
    /// <param name="tables">The decoded <see cref="Tables"/>.</param>
    protected abstract void Run(byte* input, byte* output, byte* work, byte* scratch, byte* local, byte* tables);

    [UnconditionalSuppressMessage("Trimming", "IL2075", Justification = "A method that was trimmed is never called.")]
    private void CompileMethods()
    {
        const BindingFlags Own =
            BindingFlags.DeclaredOnly | BindingFlags.NonPublic | BindingFlags.Static | BindingFlags.Instance;
        var work = new SideWork();
        foreach (var method in GetType().GetMethods(Own))
            work.Add(() => RuntimeHelpers.PrepareMethod(method.MethodHandle));
        RuntimeHelpers.PrepareMethod(((PhaseCode)RunPhase).Method.MethodHandle);
        work.Finish();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RunPhase(byte* input, byte* output, byte* work, byte* scratch, Frame* frame) =>
        Run(input, output, work, scratch, frame->Local, tableStart);
}
