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

if (args is [not "manual" and var unknown, ..] && !sections.ContainsKey(unknown))
{
    Console.Error.WriteLine($"Usage: [{string.Join(" | ", sections.Keys)}] [part of a row's name]…");
    Console.Error.WriteLine("       manual [section]…");
    Console.Error.WriteLine("With no section, default, speed and libraries run.");
    return 2;
}
if (Fftw.Double is null || Fftw.Single is null)
{
    Console.Error.WriteLine(
        "FFTW was not found. Install libfftw3-double3 and libfftw3-single3, or name a build's folder in FFTW_DIR.");
    return 2;
}

var host = Machine.Host;
string source = Environment.GetEnvironmentVariable("FFTW_DIR") is null ? "the system" : "FFTW_DIR";
string[] setting =
[
    $"Processor: {ProcessorName()}; {host.Name}, {host.Processors} cores, {host.InnerCacheBytes >> 10} KB and "
        + $"{host.OuterCacheBytes >> 10} KB of cache for each. {RuntimeInformation.FrameworkDescription}.",
    $"FFTW: {Fftw.Double.Build}, from {source}, with FFTW_MEASURE.",
];
Array.ForEach(setting, Console.WriteLine);
if (args is ["manual", .. var names])
    ManualTables.Write(sections.Where(section => names is [] || names.Contains(section.Key)), setting);
else if (args is [var only, .. var words])
    sections[only](words);
else
    Array.ForEach(["default", "speed", "libraries"], name => sections[name]([]));
return 0;

static string ProcessorName()
{
    string[] lines = File.Exists("/proc/cpuinfo") ? File.ReadAllLines("/proc/cpuinfo") : [];
    string? model = Array.Find(lines, line => line.StartsWith("model name", StringComparison.Ordinal));
    return model?.Split(':')[1].Trim() ?? RuntimeInformation.ProcessArchitecture.ToString();
}
