namespace Twiddle.Rules;

/// <summary>Rough counts of a kernel's vector operations for each point, by which rules pick what to propose.</summary>
internal static class KernelWork
{
    /// <summary>What a pass takes whatever its radix: a load, two operations for a twiddle, and a store.</summary>
    public const double OfPass = 4;

    /// <summary>What each repeat of a factor of two, and of an odd prime, adds in twiddles inside the kernel.</summary>
    private const double EvenTwiddles = 0.3, OddTwiddles = 0.9;

    /// <summary>The registers that constants and temporaries take.</summary>
    private const int ReservedRegisters = 3;

    /// <summary>
    /// What a kernel loses to its sheer length, for each register file that it needs past the second.
    /// </summary>
    private const double LongKernel = 2.3;

    /// <summary>The operations of a DFT kernel, those that spill registers included.</summary>
    public static double Of(int radix, Target target) => Arithmetic(radix) + Spills(radix, target);

    public static double Arithmetic(int radix)
    {
        double work = 0;
        int previous = 1;
        foreach (int prime in Integers.PrimeFactors(radix))
        {
            // An odd prime's cosines and sines take (p² + 4p - 7)/2 operations in all.
            work += prime == 2 ? 1 : (prime + 4) / 2.0 - 3.5 / prime;
            if (prime == previous)
                work += prime == 2 ? EvenTwiddles : OddTwiddles;
            previous = prime;
        }
        return work;
    }

    /// <summary>The stores and loads of a kernel that keeps some vectors live.</summary>
    public static double Spills(int vectors, Target target)
    {
        double room = target.Machine.Registers - ReservedRegisters;
        if (vectors <= room)
            return 0;
        double spilledOnce = 2 * (1 - room / vectors);
        double spilledAgain = Math.Log2(vectors / room);
        double registerFiles = (double)vectors / target.Machine.Registers;
        return spilledOnce + spilledAgain + LongKernel * Math.Max(0, registerFiles - 2);
    }
}
