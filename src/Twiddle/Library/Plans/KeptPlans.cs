using Twiddle.Planning;

namespace Twiddle.Plans;

/// <summary>Plans are immutable, so a call with the arguments of an earlier one gets the same plan.</summary>
internal static class KeptPlans
{
    public static TPlan Get<T, TPlan>(
        Kind kind, ReadOnlySpan<int> shape, PlanOptions? options, Func<Kind, Problem, TPlan> make)
        where TPlan : class, IKept
    {
        var problem = new Problem(shape, options, Target.Of<T>());
        options = problem.Options;
        options.CancellationToken.ThrowIfCancellationRequested();

        // Whoever asks for progress expects a search.
        if (options.Progress is not null)
            return make(kind, problem);
        var lasting = options with { CancellationToken = default };
        var key = new Key(kind, new(problem.Shape), typeof(T), lasting, options.Wisdom?.Additions);
        if (Cache.Find(key) is TPlan known)
            return known;
        var plan = make(kind, problem);
        return Cache.Add(key with { WisdomAdditions = options.Wisdom?.Additions }, plan);
    }

    private readonly record struct Key(
        Kind Kind, IntegerList Shape, Type Scalar, PlanOptions Options, int? WisdomAdditions)
    {
        /// <summary>A record's own would have a process's first plan wait for the JIT, once for each option.</summary>
        public override int GetHashCode() => (int)Integers.ProductOf(Shape) * 31 + Shape[0];
    }
}
