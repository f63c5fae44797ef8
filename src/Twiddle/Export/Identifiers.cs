namespace Twiddle.Export;

/// <summary>Checks the name that a user gives to exported code.</summary>
internal static class Identifiers
{
    private const int Longest = 200;

    private const string SharedKeywords = "bool break case char const continue default do double else enum extern false float for goto if int long return short "
        + "sizeof static struct switch true typeof void volatile while ";

    // A C compiler knows the standard functions even without their headers. The mathematical ones also come with f or l at the end.
    private const string CMathematics = "acos acosh asin asinh atan atan2 atanh cabs carg cbrt ccos ceil cexp cimag clog conj copysign cos cosh cpow cproj creal csin "
        + "csqrt ctan erf erfc exp exp2 expm1 fabs fdim floor fma fmax fmin fmod frexp gamma hypot j0 j1 jn ldexp lgamma log log10 log1p log2 logb lrint lround modf nan "
        + "pow remainder rint round sin sincos sinh sqrt tan tanh tgamma trunc y0 y1 yn";

    private static readonly HashSet<string> TakenInC =
    [
        .. (SharedKeywords + "alignas alignof asm auto constexpr inline nullptr register restrict signed static_assert thread_local typedef union unsigned "
            + "main linux unix NULL offsetof TWIDDLE_TARGET abort abs atof atoi atol bsearch calloc div exit ffs fprintf fputs free fwrite getenv index isinf isnan labs "
            + "malloc memcmp memcpy memmove memset printf putchar puts qsort rand random realloc scanf select snprintf sprintf srand strcat strcmp strcpy strlen system").Split(' '),
        .. from function in CMathematics.Split(' ') from suffix in (string[])["", "f", "l"] select function + suffix,
    ];

    private static readonly HashSet<string> TakenInCSharp =
    [
        .. (SharedKeywords + "abstract as base byte catch checked class decimal delegate event explicit extension file finally fixed foreach implicit in interface "
            + "internal is lock namespace new nint null object operator out override params private protected public readonly record ref required sbyte scoped sealed "
            + "stackalloc string this throw try uint ulong unchecked unsafe ushort using virtual "
            + "Transform InputLength OutputLength ScratchLength IsSupported SharedScratch Table Indices System ArgumentException Math MathF MethodImpl MethodImplAttribute "
            + "MethodImplOptions Vector128 Vector256 Vector512 Sse Sse2 Sse3 Avx Avx2 Avx512F Avx512DQ Fma AdvSimd").Split(' '),
    ];

    public static string Checked(string name, SourceLanguage language)
    {
        if (name.Length is 0 or > Longest || char.IsAsciiDigit(name[0]) || !name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_'))
            throw new ArgumentException($"The name must be an identifier: up to {Longest} ASCII letters, digits and underscores, and no digit first.");
        bool isTaken = language == SourceLanguage.C
            ? TakenInC.Contains(name) || name[0] == '_' || name.EndsWith("_t", StringComparison.Ordinal)
            : TakenInCSharp.Contains(name) || name.StartsWith("__", StringComparison.Ordinal) || (name[^1] is >= '0' and <= '9' && name.TrimEnd([.. "0123456789"]) == "Stage");
        return !isTaken ? name : throw new ArgumentException(
            $"The name '{name}' is not a free identifier: {(language == SourceLanguage.C ? "C" : "C#")}, its library or the emitted code has a use for it.");
    }
}
