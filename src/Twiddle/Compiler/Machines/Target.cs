namespace Twiddle.Machines;

/// <summary>A machine and a precision: all that code is generated for.</summary>
internal sealed record Target(Machine Machine, int ScalarBytes)
{
    public const int CacheLineBytes = 64;

    /// <summary>Addresses that are a multiple of this apart fall in the same set of the first-level cache.</summary>
    public const int PageBytes = 4096;

    public bool IsSingle => ScalarBytes == sizeof(float);

    /// <summary>The scalars in the widest vector; 1 without vectors.</summary>
    public int Lanes => Math.Max(1, Machine.VectorBits / 8 / ScalarBytes);

    /// <summary>The scalars in a granule: 128 bits, the narrowest vector. Many shuffles stay within granules.</summary>
    public int GranuleLanes => Math.Min(Lanes, 16 / ScalarBytes);

    public int ScalarsPerLine => CacheLineBytes / ScalarBytes;

    /// <summary>The target for a scalar type, on the host unless another machine is given.</summary>
    public static Target Of<T>(Machine? machine = null) =>
        typeof(T) == typeof(double) ? new(machine ?? Machine.Host, sizeof(double))
        : typeof(T) == typeof(float) ? new(machine ?? Machine.Host, sizeof(float))
        : throw new NotSupportedException($"Twiddle computes in float or double, not in {typeof(T).Name}.");
}
