using System.Diagnostics;
using System.Numerics;
using System.Runtime;
using Twiddle.Machines;
using Twiddle.Planning;
using Twiddle.Plans;
using Twiddle.Runtime;

namespace Twiddle.Bench;

/// <summary>
/// The kernels that ship with the library, against specialised plans. Twiddle.Waits.Bench times the first calls.
/// DOTNET_EnableAVX2=0 gives the vectors of a default Native AOT build.
/// </summary>
internal static class OneCallSection
{
    public static void Run(string[] words)
    {
        Report.Table(
            "Over the time of a default plan: a plan on the shipped kernels, as under Native AOT, "
            + "and a one-call transform once it is specialised.",
            "Transform", "Plan, double", "Shipped", "Specialised", "Plan, float", "Shipped", "Specialised");
        var cases = Case.All.Where(shape => shape.Threads == 1 && shape.Elements <= 1 << 20);
        foreach (var shape in cases.Where(shape => Report.Selects(words, $"[{shape.Name}]")))
            Report.Row([shape.Name, .. Compare<double>(shape), .. Compare<float>(shape)]);
    }

    private static unsafe string[] Compare<T>(Case shape)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var problem = new Problem(shape.Shape, new() { Axes = shape.Along }, Target.Of<T>()) { IsOneOff = true };
        var kind = shape.Kind switch
        {
            "dft" => Kind.Complex,
            "dft_r2c" => Kind.Real,
            _ => Kind.Trigonometric(isSine: false, type: 2),
        };
        var code = new Direction(new Request(kind, problem, IsInverse: false)).Code;
        List<Executable> contenders = [shape.Plan<T>(Effort.Estimate).ForwardDirection.Executable, code.Use()];
        if (!code.IsSettled)
            contenders.Add(code.Settle());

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

        // The runtime optimises the shipped kernels only once they have run for a while; Native AOT has them optimised
        // from the start.
        for (long compiled = 0; compiled != JitInfo.GetCompiledMethodCount();)
        {
            compiled = JitInfo.GetCompiledMethodCount();
            for (long start = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(start).TotalSeconds < 0.3;)
                callers[1](1);
        }
        double[] seconds = Race.Run([.. callers]);
        string specialisedRatio = seconds.Length > 2 ? $"{seconds[2] / seconds[0]:F2}" : "";
        return [Report.Time(seconds[0]), $"{seconds[1] / seconds[0]:F2}", specialisedRatio];
    }
}
