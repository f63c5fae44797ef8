using Twiddle.Backends.Net;

namespace Twiddle.Backends.Source;

/// <summary>Floating-point literals that C and C# read alike.</summary>
internal static class Numerals
{
    public static string Of(double value, Target target)
    {
        if (!double.IsFinite(target.IsSingle ? (float)value : value))
        {
            string typeName = target.IsSingle ? "float" : "double";
            throw new ArgumentException($"The formula has a constant that is too large for a {typeName}.");
        }

        // C takes no suffix on a whole number.
        string literal = CSharpExpressions.Literal(value, target.IsSingle);
        return literal.AsSpan().ContainsAny('.', 'E') ? literal : literal.Replace("f", ".0f");
    }
}
