namespace Twiddle.Code;

/// <summary>
/// What a shared routine does from x to y. Its sizes are arguments, and b counts the scalars that lie side by side.
/// </summary>
internal enum LoopKind
{
    /// <summary>(a, b): y = (I(a) ⊗ A ⊗ I(b)) · x, for its own small matrix A.</summary>
    Tensor,

    /// <summary>(n): copies n scalars.</summary>
    Copy,

    /// <summary>(n, b, first): row j of n is the row of x that entry first + j of the indices names.</summary>
    Move,

    /// <summary>The same, where an index of -1 gives zeros.</summary>
    Pad,

    /// <summary>(n, b, first): multiplies row j of n by entry first + j of the constants.</summary>
    Real,

    /// <summary>The same, times i.</summary>
    Imaginary,

    /// <summary>The same, with two entries for each complex constant.</summary>
    Complex,
}

/// <summary>A small matrix, compiled for one dense vector.</summary>
/// <param name="Title">The matrix, in words or as a formula.</param>
/// <param name="Code">One block, from the input to the output.</param>
/// <param name="Rows">The elements that it gives.</param>
/// <param name="Columns">The elements that it takes.</param>
/// <param name="Parts">The scalars in an element: 1 for a real matrix, which treats both parts alike.</param>
internal sealed record LoopMatrix(string Title, Routine Code, int Rows, int Columns, int Parts);

/// <summary>A function that many steps call.</summary>
internal sealed record LoopRoutine(LoopKind Kind, LoopMatrix? Matrix = null);

/// <summary>Where a vector starts: some scalars into an array, and more for each turn of the loops outside.</summary>
internal sealed record LoopPlace(Region Array, long Start, (long Stride, int Depth)[] Loops)
{
    public static LoopPlace operator +(LoopPlace place, long scalars) => place with { Start = place.Start + scalars };

    public LoopPlace Stepping(long stride, int depth) => this with { Loops = [.. Loops, (stride, depth)] };

    public bool IsAt(LoopPlace other) =>
        (Array, Start) == (other.Array, other.Start) && Loops.SequenceEqual(other.Loops);
}

/// <summary>A line of a <see cref="LoopProgram"/>.</summary>
internal abstract record LoopStep;

internal sealed record LoopCall(LoopRoutine Routine, long[] Sizes, LoopPlace From, LoopPlace To) : LoopStep;

/// <summary>A loop round some steps. Its depth is the number of loops outside it.</summary>
internal sealed record LoopRepeat(int Depth, long Count, List<LoopStep> Body) : LoopStep;

internal sealed record LoopRemark(string Text) : LoopStep;

/// <summary>
/// A short program, as in Selesnick and Burrus 1996: calls of a few shared routines, each a loop I ⊗ A ⊗ I.
/// </summary>
internal sealed record LoopProgram(List<LoopStep> Steps)
{
    /// <summary>Each call, with the number of times that it runs.</summary>
    public IEnumerable<(LoopCall Call, long Times)> Calls => CallsIn(Steps, times: 1);

    public bool Uses(Region array) => Calls.Any(run => array switch
    {
        Region.Indices => run.Call.Routine.Kind is LoopKind.Move or LoopKind.Pad,
        Region.Constants => run.Call.Routine.Kind is LoopKind.Real or LoopKind.Imaginary or LoopKind.Complex,
        _ => run.Call.From.Array == array || run.Call.To.Array == array,
    });

    private static IEnumerable<(LoopCall, long)> CallsIn(List<LoopStep> steps, long times) =>
        steps.SelectMany(step => step switch
        {
            LoopCall call => [(call, times)],
            LoopRepeat repeat => CallsIn(repeat.Body, times * repeat.Count),
            _ => [],
        });
}
