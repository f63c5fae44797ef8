namespace Twiddle.Code;

/// <summary>Runs one phase of a routine on the calling thread. The rarer arguments are in the frame.</summary>
internal unsafe delegate void PhaseCode(byte* input, byte* output, byte* work, byte* scratch, Frame* frame);

/// <summary>
/// What a thread's call of a phase is given besides its four main regions, and room for its counters.
/// </summary>
internal unsafe struct Frame
{
    /// <summary>Each counter takes at least two values, and no formula has 2^62 iterations.</summary>
    public const int MostCounters = 62;

    /// <summary>Where machine code for 64 bits finds the fields.</summary>
    public const int LocalOffset = 0, InputImaginaryOffset = 8, OutputImaginaryOffset = 16, OperandsOffset = 24;
    public const int FirstOffset = 32, EndOffset = 40;

    public byte* Local;
    public byte* InputImaginary;
    public byte* OutputImaginary;

    /// <summary>The start of each operand.</summary>
    public byte** Operands;

    /// <summary>In a shared phase, the first iteration of its rounds that this call runs.</summary>
    public long First;

    /// <summary>In a shared phase, the iteration before which this call stops.</summary>
    public long End;

    public CounterArray Counters;

    [System.Runtime.CompilerServices.InlineArray(MostCounters)]
    public struct CounterArray
    {
        private long first;
    }
}

/// <summary>
/// Statements that one thread runs, or one <see cref="Rounds"/> that threads share. All threads end a phase before the
/// next starts.
/// </summary>
internal sealed record Phase(Statement[] Body)
{
    public Rounds? Shared => Body is [Rounds { Processors: > 1 } rounds] ? rounds : null;

    public static List<Phase> Of(Routine routine)
    {
        var phases = new List<Phase>();
        foreach (var statement in routine.Body)
        {
            if (statement is not Rounds { Processors: > 1 } && phases is [.., { Shared: null } last])
                phases[^1] = new([.. last.Body, statement]);
            else
                phases.Add(new([statement]));
        }
        return phases;
    }
}
