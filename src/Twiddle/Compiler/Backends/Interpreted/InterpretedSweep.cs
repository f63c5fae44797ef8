using Twiddle.Code;

namespace Twiddle.Backends.Interpreted;

/// <summary>
/// Interprets a sweep. No iteration reads what another writes, so it notes where the streams stand in a strip of them,
/// and then does each step for the whole strip.
/// </summary>
internal sealed unsafe class InterpretedSweep : ReadyStatement
{
    public const int Strip = 32;

    private static readonly ScratchPool Rooms = new(leastBytes: 0);

    private readonly Cursor[] cursors;
    private readonly Statement[] body;
    private readonly List<LaneProgram> programs = [];
    private readonly int[] elementBytes;
    private readonly long rowBytes;
    private readonly bool isSingle;

    public InterpretedSweep(Sweep sweep, Target target)
    {
        cursors = sweep.Streams;
        isSingle = target.IsSingle;
        elementBytes = Array.ConvertAll(cursors, cursor => cursor.ElementBytes(target));
        body = Prepare(sweep.Body, []);
        foreach (var program in programs)
            rowBytes = Math.Max(rowBytes, (long)program.Rows * Strip * target.ScalarBytes);
    }

    public override void Run(byte** regions, Frame* frame)
    {
        long bytes = rowBytes + cursors.Length * (Strip + 1L) * sizeof(long);
        var memory = Rooms.Rent(bytes);
        var state = new State { Rows = memory.Start, Streams = (byte**)(memory.Start + rowBytes) };
        state.Places = state.Streams + cursors.Length;
        for (int i = 0; i < cursors.Length; i++)
            state.Streams[i] = BaseOf(cursors[i], elementBytes[i], regions, frame) + cursors[i].Start * elementBytes[i];
        Walk(body, 1, ref state);
        Flush(ref state);
        Rooms.Return(memory);
    }

    private Statement[] Prepare(Statement[] statements, List<Block> blocks) => Array.ConvertAll(statements, statement =>
    {
        if (statement is not Block block)
            return statement is Loop loop ? new Loop(loop.Count, Prepare(loop.Body, blocks)) : statement;
        if (!blocks.Contains(block))
        {
            blocks.Add(block);
            programs.Add(new(block));
        }
        return new Visit(programs[blocks.IndexOf(block)]);
    });

    private void Walk(Statement[] statements, long times, ref State state)
    {
        for (; times > 0; times--)
        {
            foreach (var statement in statements)
            {
                if (statement is Visit visit)
                {
                    if (state.Waiting == Strip || state.Program != visit.Program)
                        Flush(ref state);
                    for (int i = 0; i < cursors.Length; i++)
                        state.Places[i * Strip + state.Waiting] = state.Streams[i];
                    state.Program = visit.Program;
                    state.Waiting++;
                }
                else if (statement is Advance { Steps: var steps })
                {
                    for (int i = 0; i < steps.Length; i++)
                        state.Streams[i] += steps[i] * elementBytes[i];
                }
                else
                {
                    Walk(((Loop)statement).Body, ((Loop)statement).Count, ref state);
                }
            }
        }
    }

    private void Flush(ref State state)
    {
        if (state.Program is null)
            return;
        if (isSingle)
            LaneMachine<float>.Execute(state.Program, (float**)state.Places, state.Waiting, (float*)state.Rows);
        else
            LaneMachine<double>.Execute(state.Program, (double**)state.Places, state.Waiting, (double*)state.Rows);
        state.Waiting = 0;
    }

    private struct State
    {
        public byte* Rows;
        public byte** Streams;
        public byte** Places;
        public LaneProgram? Program;
        public int Waiting;
    }

    private sealed record Visit(LaneProgram Program) : Statement;
}
