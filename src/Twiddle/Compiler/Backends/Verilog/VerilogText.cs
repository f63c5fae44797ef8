namespace Twiddle.Backends.Verilog;

/// <summary>Small pieces of Verilog.</summary>
internal static class VerilogText
{
    /// <summary>The bits of an unsigned signal that reaches some value. A signal has at least one.</summary>
    public static int BitsFor(int largest) => int.Log2(largest) + 1;

    public static string Range(int bits) => $"[{bits - 1}:0]";

    /// <summary>The range of a signal that numbers some things from 0.</summary>
    public static string Counting(int count) => Range(BitsFor(count - 1));

    public static void AddLines(this CodeText text, string lines) =>
        text.Add(lines.ReplaceLineEndings("\n").Split('\n'));
}
