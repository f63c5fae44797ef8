using System.Runtime.Intrinsics.X86;
using Twiddle.Building;
using Twiddle.Planning;

namespace Twiddle.Plans;

/// <summary>The transforms that the program was built with, by <see cref="Request.Key"/>.</summary>
internal static class BuiltPlans
{
    // Never changed once it is here, so readers need no lock.
    private static Dictionary<string, Func<BuiltTransform>>? known;

    /// <summary>Of two assemblies that bring the same transform, the first to be loaded serves.</summary>
    public static void Add(string key, Func<BuiltTransform> make)
    {
        while (true)
        {
            var before = known;
            Dictionary<string, Func<BuiltTransform>> after = before is null ? [] : new(before);
            after.TryAdd(key, make);
            if (Interlocked.CompareExchange(ref known, after, before) == before)
                return;
        }
    }

    /// <summary>
    /// Null if there is none, or if the options ask for something that it does not do. A native binary for the baseline
    /// has only 128-bit ones, which are several times slower than what it can compile.
    /// </summary>
    public static BuiltTransform? Find(Request request) =>
        known is { } all && all.TryGetValue(request.Key, out var make) && AsksNothingMore(request.Problem)
        && (Avx2.IsSupported || !HostMachine.RunsOwnCode)
            ? make()
            : null;

    private static bool AsksNothingMore(Problem problem)
    {
        var rest = problem.Options with { Normalization = default, Axes = null };
        rest = rest with { TimeLimit = null, CancellationToken = default };

        // Without a compiler, a search could find nothing better.
        if (!HostMachine.CanCompile)
            rest = rest with { Effort = Effort.Estimate, Wisdom = null };
        return rest == PlanOptions.Default;
    }
}
