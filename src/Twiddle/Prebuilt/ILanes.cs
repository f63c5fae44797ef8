namespace Twiddle.Prebuilt;

/// <summary>
/// The instructions of one machine on a vector of complex numbers, each of which belongs to one iteration of a kernel's loop.
/// The shipped kernels are written in these terms, so one text serves every width and both precisions. Distances are in bytes.
/// </summary>
internal unsafe interface ILanes<TVector>
{
    /// <summary>The complex numbers in a vector.</summary>
    static abstract int Count { get; }

    static abstract TVector Pair(double even, double odd);

    static abstract TVector Add(TVector a, TVector b);

    static abstract TVector Subtract(TVector a, TVector b);

    static abstract TVector Multiply(TVector a, TVector b);

    static abstract TVector MultiplyAdd(TVector a, TVector b, TVector c);

    static abstract TVector MultiplySubtract(TVector a, TVector b, TVector c);

    static abstract TVector NegatedMultiplyAdd(TVector a, TVector b, TVector c);

    /// <summary>Ends a product with a table's entry. Where the machine cannot alternate, the signs are in the table.</summary>
    static abstract TVector AlternatingMultiplyAdd(TVector a, TVector b, TVector c);

    static abstract TVector Swap(TVector a);

    static abstract TVector Reals(byte* table, int column);

    static abstract TVector Imaginaries(byte* table, int column);

    static abstract TVector Load<TAccess>(byte* place, long step);

    static abstract TVector LoadBackwards<TAccess>(byte* place, long step);

    /// <summary>One scalar, for a kernel that takes real and imaginary parts apart.</summary>
    static abstract TVector LoadPart(byte* place, int part);

    static abstract void Store<TAccess>(byte* place, long step, TVector a, TVector scale);

    static abstract void StoreBackwards<TAccess>(byte* place, long step, TVector a, TVector scale);

    static abstract void StorePart(byte* place, int part, TVector a, TVector scale);
}

// The ways in which a kernel reaches memory. They are type arguments, so that each gets machine code of its own.

/// <summary>Neighbouring iterations are neighbours in memory.</summary>
internal struct Dense;

/// <summary>As <see cref="Dense"/>, and the results are scaled.</summary>
internal struct Scaled;

/// <summary>The loads are dense, and the stores have any step.</summary>
internal struct Scattered;

/// <summary>Loads and stores have any step, and the results are scaled.</summary>
internal struct Strided;
