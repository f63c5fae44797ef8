using Twiddle.Backends.Net;

namespace Twiddle.Backends.Source;

/// <summary>Floating-point literals, which C and C# write alike.</summary>
internal static class Numerals
{
    public static string Of(double value, Target target) => double.IsFinite(target.IsSingle ? (float)value : value)
        ? CSharpExpressions.Literal(value, target.IsSingle)
        : throw new ArgumentException($"The formula has a constant that is too large for a {(target.IsSingle ? "float" : "double")}.");
}
