using Twiddle.Bench;

// Exported C for a Cortex-M4 beside CMSIS-DSP, under qemu. Arguments choose rows by parts of their names, from
// more lengths.
if (Environment.GetEnvironmentVariable("CMSIS_DSP_LIBRARY") is not { } library || !File.Exists(library))
{
    Console.Error.WriteLine(
        "Set CMSIS_DSP_LIBRARY to a static library of CMSIS-DSP, built for a Cortex-M4 with hard floats.");
    return 2;
}

Report.Table(
    "Instructions executed, which are not cycles; RMS error on full-scale noise; and bytes of ROM.",
    "Transform", "Instructions", "CMSIS", "Ratio", "Error", "CMSIS", "ROM", "CMSIS");
var cases =
    from isReal in (bool[])[false, true]
    from isInverse in (bool[])[false, true]
    from numbers in Numbers.All
    from length in args is [] ? (int[])[256, 512, 1024] : [32, 64, 128, 256, 512, 1024, 2048, 4096]
    select new CortexCase(numbers, length, isReal, isInverse);
using var chip = new EmulatedChip();
foreach (var one in cases.Where(one => Report.Selects(args, one.Name)))
{
    var ours = chip.Measure(one, Contender.Twiddle(one));
    var theirs = chip.Measure(one, Contender.Cmsis(one, Path.GetFullPath(library)));
    string Error(Measurement result) => one.Numbers.Format is null ? $"{result.Error:0.00e0}" : $"{result.Error:F2}";
    Report.Row(
        one.Name,
        $"{ours.Instructions:N0}", $"{theirs.Instructions:N0}", $"{(double)ours.Instructions / theirs.Instructions:F2}",
        Error(ours), Error(theirs),
        $"{ours.RomBytes:N0}", $"{theirs.RomBytes:N0}");
}
return 0;
