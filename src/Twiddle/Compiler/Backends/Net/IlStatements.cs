using System.Diagnostics.CodeAnalysis;
using System.Reflection.Emit;
using Twiddle.Code;
using static System.Reflection.Emit.OpCodes;

namespace Twiddle.Backends.Net;

/// <summary>Emits rounds, sweeps and loops into a method with the arguments of a <see cref="PhaseCode"/>.</summary>
[RequiresDynamicCode("Emits IL.")]
internal sealed unsafe class IlStatements(IlBackend backend, ILGenerator il)
{
    /// <summary>
    /// The JIT stops optimising a method at 8,000 uses of locals, and an instruction makes up to five.
    /// </summary>
    public const int MostInstructions = 1400;

    /// <summary>A sweep that runs this many instructions does not notice the cost of a call.</summary>
    private const int WorthACall = 2000;

    /// <summary>What the pointers and the loops round a block add to a method, counted in instructions.</summary>
    private const int InstructionsRoundBlock = 20;

    private const int FrameArgument = 5;

    private readonly IlExpressions expressions = new(backend, il);

    /// <summary>A method for some statements, inside rounds that have set some counters.</summary>
    public static DynamicMethod Compile(IlBackend backend, Statement[] statements, int counters)
    {
        bool callsSweeps = statements is not [Sweep] && SizeOf(statements) > MostInstructions;
        return backend.NewPhase(il => new IlStatements(backend, il).Emit(statements, counters, callsSweeps));
    }

    private static int SizeOf(Statement[] statements)
    {
        int size = 0;
        Routine.ForEachBlock(statements, (block, _) => size += block.Instructions.Length + InstructionsRoundBlock);
        return size;
    }

    private static long WorkOf(Sweep sweep)
    {
        long work = 0;
        Routine.ForEachBlock(sweep.Body, (block, times) => work += times * block.Instructions.Length);
        return work;
    }

    private void Emit(Statement[] statements, int counters, bool callsSweeps)
    {
        foreach (var statement in statements)
        {
            if (statement is Rounds rounds)
            {
                EmitRounds(rounds, counters, callsSweeps);
            }
            else if (callsSweeps || (statements.Length > 1 && WorkOf((Sweep)statement) >= WorthACall))
            {
                // Sweeps in methods of their own can be compiled side by side.
                for (short argument = 0; argument <= FrameArgument; argument++)
                    il.Emit(Ldarg, argument);
                il.Emit(Call, Compile(backend, [statement], counters));
            }
            else
            {
                var sweep = (Sweep)statement;
                expressions.Start(sweep.Streams);
                for (int i = 0; i < sweep.Streams.Length; i++)
                    OpenStream(sweep.Streams[i], expressions.Stream(i));
                bool cutsBlocks = SizeOf(sweep.Body) > MostInstructions;
                if (cutsBlocks)
                    expressions.AllowPieces();
                EmitInSweep(sweep.Body, cutsBlocks);
            }
        }
    }

    /// <summary>One loop runs all the counters, so that any range of it can go to a thread.</summary>
    private void EmitRounds(Rounds rounds, int counters, bool callsSweeps)
    {
        var iteration = il.DeclareLocal(typeof(long));
        var top = il.DefineLabel();
        bool isShared = rounds.Processors > 1;
        void Bound(string field, long whole)
        {
            if (isShared)
                LoadFromFrame(field);
            else
                il.Emit(Ldc_I8, whole);
        }

        Bound(nameof(Frame.First), 0);
        il.Emit(Stloc, iteration);
        il.MarkLabel(top);
        long period = rounds.Iterations;
        for (int i = 0; i < rounds.Counts.Length; i++)
        {
            CounterAddress(counters + i);
            il.Emit(Ldloc, iteration);
            period /= rounds.Counts[i];
            Apply(Div_Un, period);
            if (i > 0)
                Apply(Rem_Un, rounds.Counts[i]);
            il.Emit(Stind_I8);
        }
        Emit(rounds.Body, counters + rounds.Counts.Length, callsSweeps);
        Count(iteration, 1);
        Bound(nameof(Frame.End), rounds.Iterations);
        il.Emit(Blt, top);
    }

    private void OpenStream(Cursor cursor, LocalBuilder pointer)
    {
        int bytes = expressions.BytesOf(cursor);
        if (cursor.Region is Region.Input or Region.Output or Region.Work or Region.Scratch)
        {
            il.Emit(Ldarg, (short)(1 + cursor.Region - Region.Input));
        }
        else if (cursor.Region is Region.Constants or Region.Indices)
        {
            string field = cursor.Region == Region.Constants ? nameof(IlTables.Constants) : nameof(IlTables.Indices);
            il.Emit(Ldarg_0);
            il.Emit(Ldfld, typeof(IlTables).GetField(field)!);
        }
        else if (cursor.Region >= Region.Operand)
        {
            LoadFromFrame(nameof(Frame.Operands));
            expressions.AddBytes((cursor.Region - Region.Operand) * sizeof(byte*));
            il.Emit(Ldind_I);
        }
        else
        {
            LoadFromFrame(cursor.Region switch
            {
                Region.Local => nameof(Frame.Local),
                Region.InputImaginary => nameof(Frame.InputImaginary),
                _ => nameof(Frame.OutputImaginary),
            });
        }
        expressions.AddBytes(cursor.Start * bytes);
        for (int counter = 0; counter < cursor.Strides.Length; counter++)
        {
            if (cursor.Strides[counter] == 0)
                continue;
            CounterAddress(counter);
            il.Emit(Ldind_I8);
            Apply(Mul, cursor.Strides[counter] * bytes);
            il.Emit(Conv_I);
            il.Emit(Add);
        }
        il.Emit(Stloc, pointer);
    }

    private void EmitInSweep(Statement[] statements, bool cutsBlocks)
    {
        foreach (var statement in statements)
        {
            switch (statement)
            {
                case Loop loop:
                    var left = il.DeclareLocal(typeof(long));
                    var top = il.DefineLabel();
                    il.Emit(Ldc_I8, loop.Count);
                    il.Emit(Stloc, left);
                    il.MarkLabel(top);
                    EmitInSweep(loop.Body, cutsBlocks);
                    Count(left, -1);
                    il.Emit(Brtrue, top);
                    break;
                case Advance advance:
                    expressions.Advance(advance.Steps);
                    break;
                case Block block when cutsBlocks:
                    expressions.EmitInPieces(block.Instructions);
                    break;
                case Block block:
                    expressions.Prefetch(block.Prefetches);
                    expressions.Emit(block.Instructions);
                    break;
            }
        }
    }

    private void LoadFromFrame(string field)
    {
        il.Emit(Ldarg, (short)FrameArgument);
        il.Emit(Ldfld, typeof(Frame).GetField(field)!);
    }

    private void CounterAddress(int counter)
    {
        il.Emit(Ldarg, (short)FrameArgument);
        il.Emit(Ldflda, typeof(Frame).GetField(nameof(Frame.Counters))!);
        expressions.AddBytes(counter * sizeof(long));
    }

    /// <summary>Steps a counter, and leaves it on the stack.</summary>
    private void Count(LocalBuilder counter, long step)
    {
        il.Emit(Ldloc, counter);
        Apply(Add, step);
        il.Emit(Stloc, counter);
        il.Emit(Ldloc, counter);
    }

    private void Apply(OpCode operation, long constant)
    {
        il.Emit(Ldc_I8, constant);
        il.Emit(operation);
    }
}
