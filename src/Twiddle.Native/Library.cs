using Twiddle.Kernels;
using Twiddle.Lowering;
using Twiddle.Planning;
using Twiddle.Plans;
using Twiddle.Runtime;

namespace Twiddle.Native;

/// <summary>Turns FFTW's problems into the library's requests. Equal problems share their code and tables.</summary>
internal static class Library
{
    /// <summary>
    /// Wisdom serves every effort. Without any, an estimate is a one-off, which starts on the shipped kernels, and the
    /// other efforts search and add to the wisdom.
    /// </summary>
    public static Direction Plan(Geometry geometry, Settings settings, PlannerFlags flags)
    {
        var wisdom = settings.Wisdom;
        var request = RequestFor(geometry, settings, flags);
        var entry = EntryFor(request, wisdom);
        if (entry is null && flags.HasFlag(PlannerFlags.WisdomOnly))
            throw new ArgumentException("There is no wisdom for this problem.");
        var (kind, problem, isInverse) = request;
        var arrangements = (geometry.Input, geometry.Output);
        var key = new Key(
            kind.Name, isInverse, new(problem.Shape), problem.Options, problem.Target.IsSingle, arrangements, entry);
        if (Cache.Find(key) is Direction known)
            return known;

        bool isOneOff = entry is null && problem.Options.Effort == Effort.Estimate;
        var options = problem.Options with { Wisdom = isOneOff ? null : wisdom, TimeLimit = settings.TimeLimit };
        var direction = new Direction(
            request with { Problem = new(problem.Shape, options, problem.Target) { IsOneOff = isOneOff } });
        if (geometry.Input == Arrangement.Split || geometry.Output == Arrangement.Split)
            direction = direction.Split(geometry.Input == Arrangement.Split, geometry.Output == Arrangement.Split);

        // What cannot be done must show now, while there is a way to say so.
        _ = direction.Code;
        return Cache.Add(isOneOff ? key : key with { Entry = EntryFor(request, wisdom) }, direction);
    }

    /// <summary>Null while the code may still be replaced.</summary>
    public static Executable? FinalCodeOf(Direction direction) =>
        direction.Code.IsSettled ? direction.Executable : null;

    public static OperationCounts CountOperations(Direction direction) =>
        OperationCounts.Of(direction.Formula, hasFma: true);

    public static void ClearCache() => Cache.Clear();

    private static WisdomEntry? EntryFor(Request request, Wisdom wisdom) =>
        wisdom.Count == 0 ? null : wisdom.EntryFor(request, Search.ThreadsFor(request.Outline, request.Problem));

    /// <summary>Strides are named for the forward transform, and a normalization for what it scales.</summary>
    private static Request RequestFor(Geometry geometry, Settings settings, PlannerFlags flags)
    {
        bool isInverse = geometry.Family is Family.Backward or Family.ComplexToReal;
        bool scalesInverse = flags.HasFlag(PlannerFlags.Normalized) == isInverse;
        var options = new PlanOptions
        {
            Axes = geometry.Axes,
            InputStrides = geometry.StridesOf(isInput: !isInverse),
            OutputStrides = geometry.StridesOf(isInput: isInverse),
            Threads = settings.Threads,
            Effort = flags.HasFlag(PlannerFlags.Estimate) ? Effort.Estimate
                : flags.HasFlag(PlannerFlags.Exhaustive) ? Effort.Exhaustive
                : Effort.Measure,
            Normalization = flags.HasFlag(PlannerFlags.Ortho) ? Normalization.Ortho
                : scalesInverse ? Normalization.Backward
                : Normalization.Forward,
        };
        return new(KindOf(geometry), new(geometry.Shape, options, settings.Target), isInverse);
    }

    private static Kind KindOf(Geometry geometry)
    {
        if (geometry.Family != Family.RealToReal)
            return geometry.Family is Family.Forward or Family.Backward ? Kind.Complex : Kind.Real;
        var kinds = new SortedList<int, SeparableKind>();
        foreach (int axis in geometry.Axes)
            kinds.Add(axis, KindOf(geometry.KindAlong(axis)));
        return kinds.Values.All(kind => kind == kinds.Values[0]) ? kinds.Values[0] : new MixedKind(kinds);
    }

    private static SeparableKind KindOf(AxisKind kind) => kind switch
    {
        AxisKind.ToHalfcomplex => HalfcomplexKind.ToBins,
        AxisKind.FromHalfcomplex => HalfcomplexKind.FromBins,
        AxisKind.Hartley => SelfInverseKind.ForHartley,
        _ => TrigonometricKind.Of(isSine: kind >= AxisKind.Sine1, type: kind switch
        {
            AxisKind.Cosine1 or AxisKind.Sine1 => 1,
            AxisKind.Cosine2 or AxisKind.Sine2 => 2,
            AxisKind.Cosine3 or AxisKind.Sine3 => 3,
            _ => 4,
        }),
    };

    private readonly record struct Key(
        string Kind,
        bool IsInverse,
        IntegerList Shape,
        PlanOptions Options,
        bool IsSingle,
        (Arrangement Input, Arrangement Output) Arrangements,
        WisdomEntry? Entry);
}
