namespace Twiddle.Machines;

/// <summary>The machines that users ask for by name.</summary>
internal static class KnownMachines
{
    /// <summary>
    /// Johnson et al. 1989, section 4.4: eight registers of 64 words, three memory ports, 6 + 63 clock periods for an
    /// addition and 17 + 63 for a load. The paper times neither stores nor multiplications: a store is taken as a load,
    /// and the multiplier has 7 stages.
    /// </summary>
    public static Machine CrayXmp { get; } = new("cray-xmp", InstructionFamily.Other, 64 * 64, 8, HasFma: false)
    {
        HasStridedAccess = true,
        Timings = new()
        {
            Add = 6,
            Multiply = 7,
            Load = 17,
            Store = 17,
            LanesPerCycle = 1,
            Overlap = true,
            LoadPorts = 2,
        },
    };

    /// <summary>
    /// Their appendix: four accumulators, a multiply-accumulate in four states, free memory operands, and F(8) as the
    /// largest block.
    /// </summary>
    public static Machine Dsp32 { get; } = new("dsp32", InstructionFamily.Scalar, 0, 4, HasFma: true)
    {
        ScalarBytes = sizeof(float),
        HasSteppingPointers = true,
        LargestRadix = 8,
        Timings = new() { Add = 4, Multiply = 4, Fma = 4, Load = 0, Store = 0, Loop = 4 },
    };

    /// <summary>Arm's Cortex-M4 with its floating-point unit, on memory without wait states.</summary>
    public static Machine CortexM4 { get; } = new("cortex-m4", InstructionFamily.Scalar, 0, 32, HasFma: true)
    {
        ScalarBytes = sizeof(float),
        HasDspExtension = true,
        IntegerRegisters = 14,
        WorksInPlace = true,
        LargestRadix = 16,
        Timings = new() { Fma = 3, Load = 2, Store = 2, Loop = 4 },
    };

    public static Machine[] All { get; } =
    [
        Machine.Host with { Name = "host", Processors = 1 },
        Machine.Scalar, Machine.Sse2, Machine.Avx2, Machine.Avx512, Machine.Neon, CrayXmp, Dsp32, CortexM4,
    ];

    public static string Names => string.Join(", ", All.Select(machine => machine.Name));

    public static Machine? Find(string name) =>
        Array.Find(All, machine => machine.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
}
