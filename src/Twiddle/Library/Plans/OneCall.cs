using System.Runtime.CompilerServices;
using Twiddle.Planning;

namespace Twiddle.Plans;

/// <summary>Finds what a one-call method runs.</summary>
internal static class OneCall
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Direction For<T>(Kind kind, int length, Normalization normalization, bool isInverse, string name)
    {
        var key = new Key(kind, Problem.Checked(length, name), Checked(normalization), isInverse, IsSingle<T>());
        return Cache.Get(key, static key => key.Start([key.Length]));
    }

    private static bool IsSingle<T>() => typeof(T) == typeof(float);

    private static Normalization Checked(Normalization normalization) =>
        normalization is >= 0 and <= Normalization.Forward ? normalization : throw Unknown(normalization);

    private static ArgumentOutOfRangeException Unknown(Normalization normalization) =>
        new(nameof(normalization), $"{normalization} is not Backward, Ortho or Forward.");

    /// <summary>Its members are written out, since those of a record would each need a comparer from the JIT.</summary>
    private readonly record struct Key(Kind Kind, int Length, Normalization Normalization, bool IsInverse, bool IsSingle)
    {
        public Direction Start(ReadOnlySpan<int> shape)
        {
            var target = IsSingle ? Target.Of<float>() : Target.Of<double>();
            var problem = new Problem(shape, new() { Normalization = Normalization }, target) { IsOneOff = true };
            return new(new Request(Kind, problem, IsInverse));
        }

        public bool Equals(Key other) =>
            Kind == other.Kind && Length == other.Length && Normalization == other.Normalization
            && IsInverse == other.IsInverse && IsSingle == other.IsSingle;

        public override int GetHashCode() => 2 * Length + (IsInverse ? 1 : 0);
    }
}
