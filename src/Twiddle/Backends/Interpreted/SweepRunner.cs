using System.Numerics;
using System.Runtime.CompilerServices;
using Twiddle.Code;

namespace Twiddle.Backends.Interpreted;

/// <summary>
/// Interprets a sweep. Its iterations are independent, so it notes where the streams stand in a strip of them,
/// and then does each step for the whole strip.
/// </summary>
internal abstract unsafe record SweepRunner : Runner
{
    protected const int Strip = 32;

    [ThreadStatic]
    private static AlignedMemory? room;

    private readonly Cursor[] cursors;
    private readonly Statement[] body;
    private readonly List<LaneProgram> programs = [];
    private readonly int[] elementBytes;
    private readonly long roomBytes;

    protected SweepRunner(Sweep sweep, int scalarBytes)
    {
        cursors = sweep.Streams;
        elementBytes = Array.ConvertAll(cursors, cursor => cursor.Region == Region.Indices ? sizeof(long) : scalarBytes);
        body = Prepare(sweep.Body, []);
        foreach (var program in programs)
            roomBytes = Math.Max(roomBytes, (long)program.Rows * Strip * scalarBytes);
        roomBytes += (programs.Count * (cursors.Length * Strip + 1) + cursors.Length) * sizeof(long) + Target.CacheLineBytes;
    }

    public static SweepRunner Of(Sweep sweep, Target target) => target.IsSingle ? new SweepRunner<float>(sweep) : new SweepRunner<double>(sweep);

    public sealed override void Run(byte** regions, Frame* frame)
    {
        var memory = room;
        if (memory is null || memory.Bytes < roomBytes)
            room = memory = new(roomBytes);
        State state;
        state.Streams = (byte**)memory.Start;
        state.Waiting = (long*)memory.Start + cursors.Length;
        state.Places = (byte**)(state.Waiting + programs.Count);
        state.Rows = (byte*)Integers.RoundUp((long)(state.Places + programs.Count * cursors.Length * Strip), Target.CacheLineBytes);
        for (int i = 0; i < cursors.Length; i++)
            state.Streams[i] = Open(cursors[i], elementBytes[i], regions, frame);
        for (int i = 0; i < programs.Count; i++)
            state.Waiting[i] = 0;
        Walk(body, 1, &state);
        for (int i = 0; i < programs.Count; i++)
            Flush(i, &state);
    }

    /// <summary>Does some steps for each of a strip's iterations. In iteration i, stream s stands at places[s · Strip + i].</summary>
    protected abstract void Execute(LaneStep[] steps, byte** places, int count, byte* rows);

    private Statement[] Prepare(Statement[] statements, List<Block> blocks) => Array.ConvertAll(statements, statement =>
    {
        if (statement is not Block block)
            return statement is Loop loop ? new Loop(loop.Count, Prepare(loop.Body, blocks)) : statement;
        if (!blocks.Contains(block))
        {
            blocks.Add(block);
            programs.Add(new(block));
        }
        return new Visit(blocks.IndexOf(block));
    });

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Walk(Statement[] statements, long times, State* state)
    {
        for (int streams = cursors.Length; times > 0; times--)
        {
            foreach (var statement in statements)
            {
                if (statement is Visit visit)
                {
                    byte** places = state->Places + visit.Program * streams * Strip + state->Waiting[visit.Program];
                    for (int i = 0; i < streams; i++)
                        places[i * Strip] = state->Streams[i];
                    if (++state->Waiting[visit.Program] == Strip)
                        Flush(visit.Program, state);
                }
                else if (statement is Advance { Steps: var steps })
                {
                    for (int i = 0; i < steps.Length; i++)
                        state->Streams[i] += steps[i] * elementBytes[i];
                }
                else
                {
                    Walk(((Loop)statement).Body, ((Loop)statement).Count, state);
                }
            }
        }
    }

    private void Flush(int program, State* state)
    {
        if (state->Waiting[program] > 0)
            Execute(programs[program].Steps, state->Places + program * cursors.Length * Strip, (int)state->Waiting[program], state->Rows);
        state->Waiting[program] = 0;
    }

    private struct State
    {
        public byte** Streams;
        public long* Waiting;
        public byte** Places;
        public byte* Rows;
    }

    private sealed record Visit(int Program) : Statement;
}

/// <summary>The steps in one precision. A row holds one value of each iteration, so arithmetic runs on the host's vectors.</summary>
internal sealed unsafe record SweepRunner<T> : SweepRunner
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public SweepRunner(Sweep sweep)
        : base(sweep, sizeof(T))
    {
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Execute(LaneStep[] steps, byte** places, int count, byte* rows)
    {
        int vectors = (count + Vector<T>.Count - 1) / Vector<T>.Count;
        foreach (var step in steps)
        {
            if (step.Address is { } address)
            {
                bool isLoad = step.Operation == Operation.Load;
                Move(address, isLoad, (T*)rows + (isLoad ? step.Result : step.A) * Strip, places, count);
                continue;
            }
            Vector<T>* result = Row(rows, step.Result), a = Row(rows, step.A), b = Row(rows, step.B), c = Row(rows, step.C);
            var operation = step.Operation;
            for (int i = 0; i < vectors; i++)
            {
                result[i] = operation == Operation.Add ? a[i] + b[i]
                    : operation == Operation.Subtract ? a[i] - b[i]
                    : operation == Operation.Multiply ? a[i] * b[i]
                    : operation == Operation.MultiplyAdd ? Fused(a[i], b[i], c[i])
                    : operation == Operation.MultiplySubtract ? Fused(a[i], b[i], -c[i])
                    : operation == Operation.NegatedMultiplyAdd ? Fused(-a[i], b[i], c[i])
                    : new(T.CreateTruncating(step.Constant));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<T>* Row(byte* rows, int number) => (Vector<T>*)((T*)rows + number * Strip);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Move(Address address, bool isLoad, T* row, byte** places, int count)
    {
        var streams = (T**)places + address.Stream * Strip;
        long offset = address.Offset;
        if (address.Index is { } index)
        {
            for (int i = 0; i < count; i++)
            {
                T* place = streams[i] + offset + ((long**)places)[index.Stream * Strip + i][index.Offset];
                *(isLoad ? row + i : place) = *(isLoad ? place : row + i);
            }
        }
        else if (isLoad)
        {
            for (nint i = 0; i < count; i++)
                row[i] = streams[i][offset];
        }
        else
        {
            for (nint i = 0; i < count; i++)
                streams[i][offset] = row[i];
        }

        // Stale numbers in the rest of the last vector might be denormal, and so slow.
        for (int i = count; isLoad && i % Vector<T>.Count != 0; i++)
            row[i] = T.Zero;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<T> Fused(Vector<T> a, Vector<T> b, Vector<T> c) => typeof(T) == typeof(float)
        ? Vector.FusedMultiplyAdd(a.As<T, float>(), b.As<T, float>(), c.As<T, float>()).As<float, T>()
        : Vector.FusedMultiplyAdd(a.As<T, double>(), b.As<T, double>(), c.As<T, double>()).As<double, T>();
}
