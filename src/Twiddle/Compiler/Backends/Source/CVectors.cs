using Twiddle.Code;

namespace Twiddle.Backends.Source;

/// <summary>One family's C intrinsics for the operations on vectors. Operands and pointers come as text.</summary>
internal abstract class CVectors
{
    public abstract string Header { get; }

    /// <summary>The instruction sets, in words.</summary>
    public abstract string Needs { get; }

    /// <summary>
    /// The instruction sets for gcc's target attribute, with which the file needs no compiler flags; null if every
    /// compiler has them on.
    /// </summary>
    public abstract string? Features { get; }

    public abstract string TypeOf(int width);

    public abstract string Broadcast(string scalar, int width);

    public abstract string Constant(string[] lanes);

    public abstract string Load(string pointer, int count, int width);

    public abstract string Store(string pointer, string value, int count, int width);

    public abstract string Shuffle(Expression shuffle, string first, string last);

    /// <summary>Arithmetic, or joining and halving vectors.</summary>
    public abstract string Compute(Operation operation, int width, string[] operands);

    protected static string Call(string function, params object[] arguments) =>
        $"{function}({string.Join(", ", arguments)})";

    protected static InvalidOperationException Missing(object what) =>
        new($"The C back end has no intrinsic for {what}.");
}
