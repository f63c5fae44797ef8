using Twiddle.Code;

namespace Twiddle.Backends.X86;

/// <summary>
/// The registers and the stack of one function with the arguments of a <see cref="PhaseCode"/>. It saves only what its
/// body turns out to use, so the prologue is written last, into a gap before the body.
/// </summary>
internal sealed class Function
{
    /// <summary>Enough to save every register and to probe the largest room.</summary>
    private const int PrologueBytes = 256;

    private const int SavedVectorBytes = 16;

    private readonly Assembler code;
    private readonly Convention convention;
    private readonly Gpr[] general;
    private readonly int[] vectors;
    private readonly int bodyStart;
    private int variables, mostVariables, slots;
    private uint usedVectors;

    public Function(Assembler code, Convention convention, int vectorRegisters)
    {
        this.code = code;
        this.convention = convention;
        general = [.. convention.Free, .. convention.Preserved];
        vectors = convention.VectorOrder(vectorRegisters);
        code.Skip(PrologueBytes);
        bodyStart = code.Length;
    }

    public bool ReadsFrame { get; private set; }

    /// <summary>The register that brings the start of the input, the output, the work region or the scratch.</summary>
    public Gpr Argument(Region region) => convention.Arguments[region - Region.Input];

    public Location InFrame(int offset)
    {
        ReadsFrame = true;
        return Location.At(convention.Arguments[^1], offset);
    }

    public int VectorRegister(int number)
    {
        usedVectors |= 1u << vectors[number];
        return vectors[number];
    }

    /// <summary>A place for an integer, which is a register while there are any.</summary>
    public Location NewVariable()
    {
        mostVariables = Math.Max(mostVariables, ++variables);
        return variables <= general.Length ? general[variables - 1] : NewSlot();
    }

    /// <summary>Gives back the newest variables.</summary>
    public void Release(int count) => variables -= count;

    public Location NewSlot() => Location.At(Gpr.Rsp, sizeof(long) * slots++);

    /// <summary>Ends the function, and returns where it starts.</summary>
    /// <param name="roomBytes">
    /// If not 0, the work region's register points instead to so much of the stack, from the start of a cache line.
    /// </param>
    public int Finish(int roomBytes)
    {
        int pushes = Math.Clamp(mostVariables, convention.Free.Length, general.Length) - convention.Free.Length;
        var prologue = new Assembler(PrologueBytes);
        if (ReadsFrame && convention.FrameOnStack != 0)
            prologue.Load(convention.Arguments[^1], Location.At(Gpr.Rsp, convention.FrameOnStack));
        for (int i = 0; i < pushes; i++)
            prologue.Push(convention.Preserved[i]);

        int savesEnd = MoveSavedVectors(code, Opcode.Load);
        int stackBytes = savesEnd + (roomBytes == 0 ? 0 : roomBytes + Target.CacheLineBytes);
        Reserve(prologue, stackBytes);
        MoveSavedVectors(prologue, Opcode.Store);
        if (roomBytes != 0)
        {
            prologue.LoadAddress(Argument(Region.Work), Location.At(Gpr.Rsp, savesEnd + Target.CacheLineBytes - 1));
            prologue.And(Argument(Region.Work), -Target.CacheLineBytes);
        }

        if (stackBytes != 0)
            code.Add(Gpr.Rsp, stackBytes);
        for (int i = pushes - 1; i >= 0; i--)
            code.Pop(convention.Preserved[i]);
        code.ZeroUpper();
        code.Return();
        prologue.Code.CopyTo(code.Code[(bodyStart - PrologueBytes)..bodyStart][^prologue.Length..]);
        return bodyStart - prologue.Length;
    }

    /// <summary>A stack grows by a guard page, which must be touched before any page beyond it.</summary>
    private static void Reserve(Assembler prologue, int bytes)
    {
        for (int depth = Target.PageBytes; depth <= bytes; depth += Target.PageBytes)
            prologue.Load(Gpr.Rax, Location.At(Gpr.Rsp, -depth));
        if (bytes != 0)
            prologue.Add(Gpr.Rsp, -bytes);
    }

    /// <summary>Saves or restores the vector registers that the caller keeps, and returns where they end.</summary>
    private int MoveSavedVectors(Assembler assembler, int direction)
    {
        int end = sizeof(long) * slots;
        for (uint left = usedVectors & convention.PreservedVectors; left != 0; left &= left - 1)
        {
            var move = Opcode.InFormat(direction, NumberFormat.PackedSingle);
            assembler.Vector(move, SavedVectorBytes, (int)uint.TrailingZeroCount(left), 0, Location.At(Gpr.Rsp, end));
            end += SavedVectorBytes;
        }
        return end;
    }
}
