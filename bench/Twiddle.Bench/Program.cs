using System.Runtime.InteropServices;
using Twiddle.Bench;
using Twiddle.Machines;
using Twiddle.Reference;

if (args is [PeakMemorySection.Child, var job])
    return PeakMemorySection.RunAlone(job);

// Each section takes the words that follow its name, and runs only the rows whose names contain one of them.
var sections = new Dictionary<string, Action<string[]>>
{
    ["default"] = DefaultSection.Run,
    ["speed"] = SpeedSection.Run,
    ["peers"] = PeersSection.Run,
    ["threads"] = ThreadsSection.Run,
    ["primes"] = PrimesSection.Run,
    ["libraries"] = LibrariesSection.Run,
    ["one-call"] = OneCallSection.Run,
    ["new-sizes"] = NewSizesSection.Run,
    ["jobs"] = JobsSection.Run,
    ["filter"] = FilterSection.Run,
    ["memory"] = MemorySection.Run,
    ["peak-memory"] = PeakMemorySection.Run,
    ["accuracy"] = AccuracySection.Run,
    ["transforms"] = TransformsSection.Run,
    ["tool"] = ToolSection.Run,

    // This one makes FFTW forget what it has measured for the others.
    ["planning"] = PlanningSection.Run,
};
var tables = sections.ToList();
sections["manual"] = names => ManualTables.Write("docs", tables.Where(table => Report.Selects(names, table.Key)));

if (args is [var unknown, ..] && !sections.ContainsKey(unknown))
{
    Console.Error.WriteLine($"Usage: [{string.Join(" | ", sections.Keys)}] [part of a row's name]…  With no section, default, speed and libraries run.");
    return 2;
}
if (Fftw.Double is null || Fftw.Single is null)
{
    Console.Error.WriteLine("FFTW was not found. Install libfftw3-double3 and libfftw3-single3, or name the folder of your own build in FFTW_DIR.");
    return 2;
}

string? processor = File.Exists("/proc/cpuinfo") ? File.ReadLines("/proc/cpuinfo").FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal)) : null;
var host = Machine.Host;
Console.WriteLine($"Processor: {processor?.Split(':')[1].Trim() ?? RuntimeInformation.ProcessArchitecture.ToString()}; {host.Name}, {host.Processors} cores, "
    + $"{host.InnerCacheBytes >> 10} KB and {host.OuterCacheBytes >> 10} KB of cache for each. {RuntimeInformation.FrameworkDescription}.");
Console.WriteLine($"FFTW: {Fftw.Double.Build}, from {(Environment.GetEnvironmentVariable("FFTW_DIR") is null ? "the system" : "FFTW_DIR")}, with FFTW_MEASURE.");
foreach (string name in args is [var only, ..] ? [only] : (string[])["default", "speed", "libraries"])
    sections[name](args is [] ? [] : args[1..]);
return 0;
