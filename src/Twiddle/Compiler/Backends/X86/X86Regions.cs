using Twiddle.Code;

namespace Twiddle.Backends.X86;

/// <summary>Where a function finds each region.</summary>
/// <param name="code">Its assembler.</param>
/// <param name="function">Its registers.</param>
/// <param name="image">Its tables, and its room on the stack.</param>
internal sealed unsafe class X86Regions(Assembler code, Function function, X86Image image)
{
    /// <summary>The start of a region. The place that holds it may depend on rax.</summary>
    public Pointer StartOf(Region region) => region switch
    {
        Region.Work or Region.Scratch or Region.Local when image.Room is { } room =>
            new(function.Argument(Region.Work), room.OffsetOf(region)),
        <= Region.Scratch => new(function.Argument(region)),
        Region.Local => new(function.InFrame(Frame.LocalOffset)),
        Region.InputImaginary => new(function.InFrame(Frame.InputImaginaryOffset)),
        Region.OutputImaginary => new(function.InFrame(Frame.OutputImaginaryOffset)),
        Region.Constants => new(code.Pool.Of((long)image.Constants.Start)),
        Region.Indices => new(code.Pool.Of((long)image.Indices.Start)),
        _ => StartOfOperand(region - Region.Operand),
    };

    private Pointer StartOfOperand(int number)
    {
        code.Load(Gpr.Rax, function.InFrame(Frame.OperandsOffset));
        return new(Location.At(Gpr.Rax, number * sizeof(long)));
    }
}
