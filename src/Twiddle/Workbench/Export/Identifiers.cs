using System.Text.RegularExpressions;

namespace Twiddle.Export;

/// <summary>Checks the name that a user gives to exported code.</summary>
internal static partial class Identifiers
{
    private const int Longest = 200;

    private const string InCAndCSharp =
        "bool break case char const continue default do double else enum extern false float for goto if int long "
        + "return short sizeof static struct switch true typeof void volatile while";

    /// <summary>A C compiler knows the standard functions even without their headers.</summary>
    private const string InC =
        "alignas alignof asm auto constexpr inline nullptr register restrict signed static_assert thread_local "
        + "typedef union unsigned main linux unix NULL offsetof TWIDDLE_TARGET abort abs atof atoi atol bsearch "
        + "calloc div exit ffs fprintf fputs free fwrite getenv index isinf isnan labs malloc memcmp memcpy memmove "
        + "memset printf putchar puts qsort rand random realloc scanf select snprintf sprintf srand strcat strcmp "
        + "strcpy strlen system";

    /// <summary>These also come with f or l at the end.</summary>
    private const string CMathematics =
        "acos acosh asin asinh atan atan2 atanh cabs carg cbrt ccos ceil cexp cimag clog conj copysign cos cosh "
        + "cpow cproj creal csin csqrt ctan erf erfc exp exp2 expm1 fabs fdim floor fma fmax fmin fmod frexp gamma "
        + "hypot j0 j1 jn ldexp lgamma log log10 log1p log2 logb lrint lround modf nan pow remainder rint round sin "
        + "sincos sinh sqrt tan tanh tgamma trunc y0 y1 yn";

    /// <summary>The variables of the batch entry in C, which would hide the function that it calls.</summary>
    private const string InCBatch =
        "in out count in_stride in_distance out_stride out_distance gathered result from to t";

    private const string InCSharp =
        "abstract as base byte catch checked class decimal delegate event explicit extension file finally fixed "
        + "foreach implicit in interface internal is lock namespace new nint null object operator out override params "
        + "private protected public readonly record ref required sbyte scoped sealed stackalloc string this throw try "
        + "uint ulong unchecked unsafe ushort using virtual Transform InputLength OutputLength ScratchLength "
        + "IsSupported SharedScratch Table Indices System ArgumentException Math MathF MethodImpl MethodImplAttribute "
        + "MethodImplOptions Vector128 Vector256 Vector512 Sse Sse2 Sse3 Avx Avx2 Avx512F Avx512DQ Fma AdvSimd";

    /// <summary>
    /// With SystemVerilog's, since many tools read every file as that, and with those that Icarus adds.
    /// </summary>
    private const string InVerilog =
        "accept_on alias always always_comb always_ff always_latch and assert assign assume automatic before begin "
        + "bind bins binsof bit bool break buf bufif0 bufif1 byte case casex casez cell chandle checker class "
        + "clocking cmos config const constraint context continue cover covergroup coverpoint cross deassign default "
        + "defparam design disable dist do edge else end endcase endchecker endclass endclocking endconfig "
        + "endfunction endgenerate endgroup endinterface endmodule endpackage endprimitive endprogram endproperty "
        + "endsequence endspecify endtable endtask enum event eventually expect export extends extern final "
        + "first_match for force foreach forever fork forkjoin function generate genvar global highz0 highz1 if iff "
        + "ifnone ignore_bins illegal_bins implements implies import incdir include initial inout input inside "
        + "instance int integer interconnect interface intersect join join_any join_none large let liblist library "
        + "local localparam logic longint macromodule matches medium modport module nand negedge nettype new nexttime "
        + "nmos nor noshowcancelled not notif0 notif1 null or output package packed parameter pmos posedge primitive "
        + "priority program property protected pull0 pull1 pulldown pullup pulsestyle_ondetect pulsestyle_onevent "
        + "pure rand randc randcase randsequence rcmos real realtime ref reg reject_on release repeat restrict return "
        + "rnmos rpmos rtran rtranif0 rtranif1 s_always s_eventually s_nexttime s_until s_until_with scalared "
        + "sequence shortint shortreal showcancelled signed small soft solve specify specparam static std string "
        + "strong strong0 strong1 struct super supply0 supply1 sync_accept_on sync_reject_on table tagged task this "
        + "throughout time timeprecision timeunit tran tranif0 tranif1 tri tri0 tri1 triand trior trireg type typedef "
        + "union unique unique0 unsigned until until_with untyped use uwire var vectored virtual void wait wait_order "
        + "wand weak weak0 weak1 while wildcard wire with within wone wor wreal xnor xor";

    public static string Checked(string name, SourceLanguage language, bool hasBatch)
    {
        bool hasOddLetters = !name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_');
        if (name.Length is 0 or > Longest || char.IsAsciiDigit(name[0]) || hasOddLetters)
        {
            throw new ArgumentException(
                $"The name must be an identifier: up to {Longest} ASCII letters, digits and underscores, "
                + "and no digit first.");
        }
        var (title, isTaken) = language switch
        {
            SourceLanguage.C => ("C", IsTakenInC(name) || (hasBatch && IsTakenInCBatch(name))),
            SourceLanguage.CSharp => ("C#", IsTakenInCSharp(name) || (hasBatch && name == "TransformMany")),
            _ => ("Verilog", Has(InVerilog, name)),
        };
        return !isTaken ? name : throw new ArgumentException(
            $"The name '{name}' is not a free identifier: {title}, its library or the emitted code has a use for it.");
    }

    private static bool Has(string words, string name) => words.Split(' ').Contains(name);

    private static bool IsTakenInC(string name) =>
        Has(InCAndCSharp, name) || Has(InC, name) || ReservedInC().IsMatch(name)
        || Has(CMathematics, name) || (name[^1] is 'f' or 'l' && Has(CMathematics, name[..^1]));

    private static bool IsTakenInCBatch(string name) => Has(InCBatch, name) || Operand().IsMatch(name);

    private static bool IsTakenInCSharp(string name) =>
        Has(InCAndCSharp, name) || Has(InCSharp, name) || ReservedInCSharp().IsMatch(name);

    /// <summary>The compiler's own names, the types, and the macros of stdint.h.</summary>
    [GeneratedRegex("^_|_t$|^(U?INT(MAX|PTR|(_LEAST|_FAST)?[0-9]+)|SIZE|PTRDIFF|WCHAR|WINT|SIG_ATOMIC)_(MAX|MIN|C)$")]
    private static partial Regex ReservedInC();

    [GeneratedRegex("^__|^Stage[0-9]+$")]
    private static partial Regex ReservedInCSharp();

    [GeneratedRegex("^operand[0-9]+$")]
    private static partial Regex Operand();
}
