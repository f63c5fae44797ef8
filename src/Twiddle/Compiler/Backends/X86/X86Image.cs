using Twiddle.Code;

namespace Twiddle.Backends.X86;

/// <summary>A routine as x86-64 machine code for AVX2 or AVX-512: a function for each phase, and its tables.</summary>
internal sealed class X86Image
{
    public X86Image(Routine routine, Convention convention)
    {
        var target = routine.Target;
        var phases = Phase.Of(routine);
        Constants = AlignedMemory.Of(routine.Constants, target);
        Indices = AlignedMemory.Of(routine.Indices);
        Room = phases is [{ Shared: null }] ? StackRoom.For(routine) : null;
        Entries = new int[phases.Count];
        var code = new Assembler();
        for (int i = 0; i < phases.Count; i++)
        {
            var function = new Function(code, convention, target.Machine.Registers);
            new X86Statements(code, function, new(code, function, this), target).Emit(phases[i].Body, []);
            Entries[i] = function.Finish(Room?.Bytes ?? 0);
            ReadsFrame |= function.ReadsFrame;
        }
        CodeStart = code.Pool.Bytes;
        Bytes = new byte[CodeStart + code.Length];
        code.Pool.CopyTo(Bytes.AsSpan(0, CodeStart));
        code.Code.CopyTo(Bytes.AsSpan(CodeStart));
    }

    /// <summary>The constants and then the code. They run from any address at which a cache line starts.</summary>
    public byte[] Bytes { get; }

    public int CodeStart { get; }

    /// <summary>Where each phase starts, past <see cref="CodeStart"/>.</summary>
    public int[] Entries { get; }

    /// <summary>The code holds the addresses of this and of the indices.</summary>
    public AlignedMemory Constants { get; }

    public AlignedMemory Indices { get; }

    /// <summary>If the code keeps its work region and all its scratch on the stack, how.</summary>
    public StackRoom? Room { get; }

    public bool ReadsFrame { get; }

    /// <summary>Whether code for a machine can be encoded. Narrower vectors would need the older encodings.</summary>
    public static bool Suits(Machine machine) =>
        machine.Family == InstructionFamily.X86
        && machine is { VectorBits: 256, Registers: 16 } or { VectorBits: 512, Registers: 32 };
}
