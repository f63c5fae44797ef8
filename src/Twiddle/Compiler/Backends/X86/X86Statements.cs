using Twiddle.Code;
using static Twiddle.Backends.X86.Gpr;

namespace Twiddle.Backends.X86;

/// <summary>Encodes rounds, sweeps and loops into a function.</summary>
internal sealed class X86Statements(Assembler code, Function function, X86Regions regions, Target target)
{
    /// <summary>Encodes some statements, inside rounds that keep their counters in some places.</summary>
    public void Emit(Statement[] statements, Location[] counters)
    {
        foreach (var statement in statements)
        {
            if (statement is Rounds rounds)
                EmitRounds(rounds, counters);
            else
                EmitSweep((Sweep)statement, counters);
        }
    }

    /// <summary>Whether a loop among some statements moves a stream.</summary>
    private static bool Moves(int stream, Statement[] statements, bool isInLoop = false)
    {
        foreach (var statement in statements)
        {
            if (statement is Loop loop && Moves(stream, loop.Body, isInLoop: true))
                return true;
            if (statement is Advance advance && isInLoop && advance.Steps[stream] != 0)
                return true;
        }
        return false;
    }

    /// <summary>The counters turn like an odometer's wheels, so any range of iterations can go to a thread.</summary>
    private void EmitRounds(Rounds rounds, Location[] outer)
    {
        var counters = new Location[outer.Length + rounds.Counts.Length];
        outer.CopyTo(counters, 0);
        var own = counters.AsSpan(outer.Length);
        for (int i = 0; i < own.Length; i++)
            code.Set(own[i] = function.NewSlot(), 0);
        bool isShared = rounds.Processors > 1;
        var left = isShared ? StartShare(rounds.Counts, own) : default;

        int top = code.Length;
        Emit(rounds.Body, counters);
        int exit = 0;
        if (isShared)
        {
            code.Add(left, -1);
            exit = code.Jump(JumpIf.NotPositive);
        }
        for (int i = own.Length - 1; i >= 0; i--)
        {
            code.Add(own[i], 1);
            code.Compare(own[i], rounds.Counts[i]);
            code.Jump(JumpIf.NotZero, top);
            code.Set(own[i], 0);
        }
        if (isShared)
            code.Land(exit);
    }

    /// <summary>Sets the counters to this call's first iteration, and returns the place of how many it runs.</summary>
    private Location StartShare(long[] counts, Span<Location> counters)
    {
        var left = function.NewSlot();
        code.Store(left, Rdx);
        code.Load(Rax, function.InFrame(Frame.FirstOffset));
        for (int i = counts.Length - 1; i >= 0; i--)
        {
            code.Set(Rdx, 0);
            code.Divide(code.Pool.Of(counts[i]));
            code.Store(counters[i], Rdx);
        }
        code.Load(Rdx, left);
        code.Load(Rax, function.InFrame(Frame.EndOffset));
        code.Subtract(Rax, function.InFrame(Frame.FirstOffset));
        code.Store(left, Rax);
        return left;
    }

    private void EmitSweep(Sweep sweep, Location[] counters)
    {
        var pointers = new Pointer[sweep.Streams.Length];
        int variables = 0;
        for (int i = 0; i < pointers.Length; i++)
        {
            var cursor = sweep.Streams[i];
            var (origin, offset) = regions.StartOf(cursor.Region);
            bool isStill = !Moves(i, sweep.Body) && Array.TrueForAll(cursor.Strides, stride => stride == 0);
            if (!isStill || !origin.IsRegister)
            {
                origin = OpenStream(cursor, origin, counters);
                variables++;
            }
            pointers[i] = new(origin, offset + cursor.Start * cursor.ElementBytes(target));
        }
        var streams = new X86Streams(code, sweep.Streams, pointers, target);
        EmitInSweep(sweep.Body, streams, new(code, function, streams, target));
        function.Release(variables);
    }

    /// <summary>A new variable with the start of a region, as the rounds outside have moved it.</summary>
    private Location OpenStream(Cursor cursor, Location origin, Location[] counters)
    {
        var home = function.NewVariable();
        code.Load(home.IsRegister ? home.General : Rax, origin);
        if (!home.IsRegister)
            code.Store(home, Rax);
        for (int i = 0; i < cursor.Strides.Length; i++)
        {
            if (cursor.Strides[i] == 0)
                continue;
            code.Multiply(counters[i], cursor.Strides[i] * cursor.ElementBytes(target));
            code.AddTo(home, Rax);
        }
        return home;
    }

    private void EmitInSweep(Statement[] statements, X86Streams streams, X86Blocks blocks)
    {
        foreach (var statement in statements)
        {
            switch (statement)
            {
                case Loop loop:
                    var left = function.NewVariable();
                    var mark = streams.Mark();
                    code.Set(left, loop.Count);
                    int top = code.Length;
                    EmitInSweep(loop.Body, streams, blocks);
                    streams.Settle(mark);
                    code.Add(left, -1);
                    code.Jump(JumpIf.NotZero, top);
                    function.Release(1);
                    break;
                case Advance advance:
                    streams.Advance(advance.Steps);
                    break;
                case Block block:
                    blocks.Emit(block);
                    break;
            }
        }
    }
}
