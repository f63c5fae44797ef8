namespace Twiddle.Signals;

/// <summary>
/// What Welch's method adds up over the segments of one signal or two, in a row of doubles, and what it makes of the
/// averages of such rows.
/// </summary>
internal unsafe interface ISegmentSums<T>
    where T : unmanaged
{
    /// <summary>The numbers in a row, a multiple of the widest vector.</summary>
    int Width { get; }

    /// <summary>The memory that one thread works in. It must start as zeros.</summary>
    long RoomBytes { get; }

    /// <summary>Takes a segment, counted from the first of its row. It may be held back in the room.</summary>
    void Add(T* x, T* y, int number, byte* room, double* row);

    /// <summary>Adds what is held back after some segments of a row. More may still follow.</summary>
    void AddHeldBack(int segments, byte* room, double* row);

    /// <summary>Writes a number for each bin, or for a cross-spectrum two.</summary>
    void WriteResult(double* averages, double* result);
}
