namespace Twiddle;

/// <summary>The real arithmetic in a formula.</summary>
/// <param name="Additions">Real additions and subtractions.</param>
/// <param name="Multiplications">Real multiplications.</param>
public readonly record struct OperationCount(long Additions, long Multiplications)
{
    internal OperationCount Times(long times) => new(checked(times * Additions), checked(times * Multiplications));

    internal OperationCount Plus(OperationCount other, long times = 1) =>
        new(checked(Additions + times * other.Additions), checked(Multiplications + times * other.Multiplications));
}
