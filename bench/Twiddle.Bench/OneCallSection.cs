using System.Diagnostics;
using System.Globalization;
using System.Numerics;
using System.Runtime;
using Twiddle.Machines;
using Twiddle.Planning;
using Twiddle.Plans;
using Twiddle.Runtime;

namespace Twiddle.Bench;

/// <summary>
/// The kernels that ship with the library. The targets: 150 ms for a process's first transform, about a millisecond for a new length
/// after that, and at most 1.5 times the time of a specialised plan. DOTNET_EnableAVX2=0 gives the vectors of a default Native AOT build.
/// </summary>
internal static class OneCallSection
{
    public const string ChildArgument = "--first-calls";

    private const int Processes = 5, NewLengths = 200;

    public static void Run(string[] words)
    {
        if (Report.Selects(words, "start"))
            Start();
        Report.Table(
            "Over the time of a default plan: a plan on the shipped kernels, as under Native AOT, and a one-call transform once it is specialised.",
            "Transform", "Plan, double", "Shipped", "Specialised", "Plan, float", "Shipped", "Specialised");
        foreach (var shape in Case.All.Where(shape => shape.Threads == 1 && shape.Elements <= 1 << 20 && Report.Selects(words, $"[{shape.Name}]")))
            Report.Row([shape.Name, .. Compare<double>(shape), .. Compare<float>(shape)]);
    }

    /// <summary>Prints the seconds that the first call takes, and then those of new lengths.</summary>
    public static int RunAsChild()
    {
        int[] lengths = [.. Enumerable.Range(2, 4095).Where(n => n != 1000)];
        new Random(1).Shuffle(lengths);
        var data = new Complex[4096];
        foreach (int n in lengths.Take(NewLengths).Prepend(1000))
            Console.WriteLine(FormattableString.Invariant($"{n} {Race.Seconds(() => Fft.Forward(data.AsSpan(0, n)))}"));
        return 0;
    }

    private static void Start()
    {
        var runs = Enumerable.Range(0, Processes).Select(_ => Child()).ToList();
        var best = runs[0].Select((call, i) => (call.Length, Seconds: runs.Min(run => run[i].Seconds))).ToList();
        Report.Table($"Fft.Forward in a new process: 1,000 points, then {NewLengths} random lengths up to 4,096. Each call's best of {Processes} processes.", "Calls", "Median", "Mean", "Slowest");
        void Row(string name, IEnumerable<(int Length, double Seconds)> calls)
        {
            double[] times = [.. calls.Select(call => call.Seconds).Order()];
            Report.Row(name, Report.Time(times[times.Length / 2]), Report.Time(times.Average()), Report.Time(times[^1]));
        }

        Row("the first", best[..1]);
        Row("new lengths with no prime factor above 23", best.Skip(1).Where(call => Twiddle.Numerics.Integers.LargestPrimeFactor(call.Length) <= 23));
        Row("all new lengths", best.Skip(1));
    }

    private static (int Length, double Seconds)[] Child()
    {
        string host = Environment.ProcessPath!;
        string[] arguments = Path.GetFileNameWithoutExtension(host) == "dotnet" ? [typeof(OneCallSection).Assembly.Location, ChildArgument] : [ChildArgument];
        using var child = Process.Start(new ProcessStartInfo(host, arguments) { RedirectStandardOutput = true })!;
        return
        [
            .. from line in child.StandardOutput.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries)
               let words = line.Split(' ')
               select (int.Parse(words[0], CultureInfo.InvariantCulture), double.Parse(words[1], CultureInfo.InvariantCulture)),
        ];
    }

    private static unsafe string[] Compare<T>(Case shape)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var problem = new Problem(shape.Shape, new() { Axes = shape.Along }, Target.Of<T>()) { IsPrebuilt = true };
        var direction = shape.Kind switch
        {
            "dft" => Directions.Complex(problem).Forward,
            "dft_r2c" => Directions.Real(problem, isInverse: false),
            _ => Directions.Trigonometric(problem, isSine: false, type: 2, isInverse: false),
        };
        var (formula, target, input, output) = (direction.Formula, problem.Target, direction.Source.Layout, direction.Result.Layout);
        List<Executable> contenders = [shape.Plan<T>(Effort.Estimate).ForwardDirection.Executable, Compiler.Prebuilt(formula, target, input, output)];
        if (shape.Shape is [int length] && Promotion.Suits(length, target) && target.Machine.HasFma)
            contenders.Add(Compiler.Load(Compiler.Specialised(formula, target, input, output)));

        var arrays = new Arrays<T>(shape, 0);
        arrays.Fill();
        var callers = contenders.ConvertAll<Action<int>>(contender => times =>
        {
            fixed (T* from = arrays.Input, to = arrays.Output)
            {
                for (int i = 0; i < times; i++)
                    contender.Run((byte*)from, (byte*)to, (long)arrays.Input.Length * sizeof(T));
            }
        });
        callers[0](1);
        var expected = arrays.Output.ToArray();
        callers.ForEach(caller => arrays.Check(caller, expected, "A plan on the shipped kernels"));

        // The runtime optimises the shipped kernels only once they have run for a while; Native AOT has them optimised from the start.
        for (long compiled = 0; compiled != JitInfo.GetCompiledMethodCount();)
        {
            compiled = JitInfo.GetCompiledMethodCount();
            for (long start = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(start).TotalSeconds < 0.3;)
                callers[1](1);
        }
        double[] seconds = Race.Run([.. callers]);
        return [Report.Time(seconds[0]), $"{seconds[1] / seconds[0]:F2}", seconds.Length > 2 ? $"{seconds[2] / seconds[0]:F2}" : ""];
    }
}
