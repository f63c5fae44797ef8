using Twiddle.Code;

namespace Twiddle.Kernels;

/// <summary>How a number lies in memory: as an integer of some bits that stands for itself times 2^Exponent.</summary>
internal sealed record StoredForm(int Bits, int Exponent)
{
    /// <summary>
    /// For a twiddle or other factor, the largest integer that it can be; null for data, which can be any.
    /// </summary>
    public double? LargestFactor { get; init; }

    /// <summary>What the number is multiplied by on its way into or out of the caller's array.</summary>
    public double Gain { get; init; } = 1;

    /// <summary>Whether it has this form only once a load has shifted it by the last scan's lift.</summary>
    public bool IsLifted { get; init; }

    /// <summary>The exponent of the finest unit in which signed integers of some bits reach a bound.</summary>
    public static int ExponentToHold(double bound, int bits) => (bound == 0 ? 0 : Math.ILogB(bound) + 1) - (bits - 1);

    /// <summary>The same where a bound that is a power of two may saturate, by one unit.</summary>
    public static int ExponentToReach(double bound, int bits) => ExponentToHold(bound * (1 - 1e-9), bits);

    public Expression Load(Address address)
    {
        Expression load = new(Operation.Load, 1) { Address = address, Count = 1, Bits = Bits };
        return IsLifted ? new(Operation.Lift, 1, load) { Bits = Bits } : load;
    }

    public Expression Store(Address address, Expression value) =>
        new(Operation.Store, 1, value) { Address = address, Count = 1, Bits = Bits };
}
