using Twiddle.Mpi;
using Twiddle.Mpi.Bench;

using var world = Communicator.Start();
int n = args is [] ? 256 : args is [var text] && int.TryParse(text, out int given) ? given : 0;
bool isOpenMpi = world.Library.StartsWith("Open MPI", StringComparison.Ordinal);
if (n < 1 || n % world.Size != 0 || !isOpenMpi || !FftwMpi.IsInstalled)
{
    Console.Error.WriteLine(
        "Usage: mpirun.openmpi -n RANKS dotnet Twiddle.Mpi.Bench.dll [N], where RANKS divides N. "
        + "It needs libfftw3-mpi-dev.");
    return 2;
}

var race = new CubeRace(world, n);
var output = world.Rank == 0 ? Console.Out : TextWriter.Null;
output.WriteLine($"{n}³ complex double, forward, out of place, on {world.Size} ranks of {world.Library}. "
    + $"Milliseconds, best (median) of {CubeRace.Rounds} alternating rounds.");
output.WriteLine();
output.WriteLine("| Output | Twiddle | FFTW | Ratio of the best | Relative difference |");
output.WriteLine("|---|--:|--:|--:|--:|");
foreach (bool isTransposed in (bool[])[false, true])
{
    var (twiddle, fftw, difference) = race.Run(isTransposed);
    static string Show(double[] times) => $"{times[0]:F1} ({times[times.Length / 2]:F1})";
    string order = isTransposed ? "transposed" : "in order";
    double ratio = twiddle[0] / fftw[0];
    output.WriteLine($"| {order} | {Show(twiddle)} | {Show(fftw)} | {ratio:F2} | {difference:0.0e0} |");
}
return 0;
