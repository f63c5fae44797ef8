namespace Twiddle.Code;

/// <summary>
/// A pointer of a <see cref="KernelCall"/>, and the elements by which it moves for each iteration and each row.
/// </summary>
internal sealed record CallStream(Cursor Origin, long Step, long RowStep);

/// <summary>
/// A sweep whose code was made beforehand, and so takes its counts and strides as arguments. For each of some rows it
/// runs its block on some vectors of iterations.
/// </summary>
/// <param name="Code">
/// The address of a function that takes the bases of its streams and <see cref="CallArguments"/>.
/// </param>
/// <param name="Iterations">The iterations in a row: a whole number of vectors.</param>
/// <param name="Rows">The number of rows.</param>
/// <param name="Streams">Its pointers.</param>
/// <param name="Offsets">For each slot that the block loads or stores, the scalars from its stream to it.</param>
/// <param name="Gains">For each slot, what a store to it is multiplied by; null for 1.</param>
/// <param name="Width">The scalars in a vector.</param>
internal sealed record KernelCall(
    nint Code, long Iterations, long Rows, CallStream[] Streams, long[] Offsets, double[]? Gains, int Width) : Statement
{
    public bool ReadsOperands
    {
        get
        {
            foreach (var stream in Streams)
            {
                if (stream.Origin.Region >= Region.Operand)
                    return true;
            }
            return false;
        }
    }
}

/// <summary>A <see cref="KernelCall"/> as its code reads it. Distances are in bytes.</summary>
internal unsafe struct CallArguments
{
    public const int MostStreams = 6;
    public const int MostSlots = 66;

    public long Iterations;
    public long Rows;

    /// <summary>For each stream, which of the call's bases it starts from.</summary>
    public fixed long Bases[MostStreams];
    public fixed long Starts[MostStreams];
    public fixed long Steps[MostStreams];

    /// <summary>From where a stream stands after a row to the start of the next.</summary>
    public fixed long RowGaps[MostStreams];

    public fixed long Offsets[MostSlots];
    public fixed double DoubleGains[MostSlots];
    public fixed float SingleGains[MostSlots];
}
