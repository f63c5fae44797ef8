using Twiddle.Planning;

namespace Twiddle.Plans;

/// <summary>The transforms that have plans.</summary>
internal enum Kind
{
    Complex,
    Real,
    Cosine,
    Sine,
    Hartley,
    OrderFree,
    WalshHadamard,
    Lapped,
}

/// <summary>One direction of one transform of a problem's shape.</summary>
/// <param name="Problem">The shape and the options.</param>
/// <param name="Kind">The transform.</param>
/// <param name="IsInverse">Which direction.</param>
/// <param name="Type">Of a cosine or sine transform, its type; otherwise 1.</param>
internal sealed record WantedDirection(Problem Problem, Kind Kind, bool IsInverse, int Type = 1)
{
    /// <summary>Programs that were built long ago file their code under this text, so it never changes.</summary>
    public string Key
    {
        get
        {
            string kind = Kind switch
            {
                Kind.Complex => "complex",
                Kind.Real => "real",
                Kind.Cosine => "dct" + Type,
                Kind.Sine => "dst" + Type,
                Kind.Hartley => "hartley",
                Kind.WalshHadamard => "wht",
                Kind.Lapped => "mdct",
                _ => "order-free",
            };
            string scaling = Problem.Options.Normalization switch
            {
                Normalization.Backward => "backward",
                Normalization.Ortho => "ortho",
                _ => "forward",
            };
            string direction = IsInverse ? "inverse " : "";
            string precision = Problem.Target.IsSingle ? "single" : "double";
            string axes = Joined(Problem.Axes, " ");
            return $"{direction}{kind} {Joined(Problem.Shape, "x")}, axes {axes}, {precision}, norm {scaling}";
        }
    }

    /// <summary>Unlike <c>string.Join</c>, it does not wait for the cultures to load.</summary>
    private static string Joined(int[] numbers, string separator)
    {
        string text = "";
        foreach (int number in numbers)
            text += (text == "" ? "" : separator) + (uint)number;
        return text;
    }
}
