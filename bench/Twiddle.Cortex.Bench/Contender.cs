namespace Twiddle.Bench;

/// <summary>How one library does a transform, in C.</summary>
/// <param name="Declarations">What the call needs.</param>
/// <param name="Call">The statement that takes the array input to the array output.</param>
internal sealed record Contender(string Declarations, string Call)
{
    /// <summary>Statements that run once, and are not counted.</summary>
    public string Preparation { get; init; } = "";

    /// <summary>Whether the output is the input's array.</summary>
    public bool IsInPlace { get; init; }

    /// <summary>Whether the real bin N/2 lies in place of the imaginary part of bin 0.</summary>
    public bool PacksLastBin { get; init; }

    /// <summary>A file of C to build with it.</summary>
    public string Source { get; init; } = "";

    public string[] Libraries { get; init; } = [];

    public static Contender Twiddle(CortexCase one)
    {
        var options = new EmitOptions
        {
            Name = "exported",
            Machine = MachineDescription.Named("cortex-m4"),
            IsReal = one.IsReal,
            IsInverse = one.IsInverse,
        };
        string type = one.Numbers.Type;
        return new($"void exported(const {type} *in, {type} *out);", "exported(input, output);")
        {
            IsInPlace = true,
            Source = one.Numbers.Format is { } format
                ? SourceCode.EmitFixedPoint(one.Length, format, SourceLanguage.C, options)
                : SourceCode.Emit<float>(one.Length, SourceLanguage.C, options),
        };
    }

    /// <summary>
    /// By the instance or the initializer for one length, so that the linker drops the other lengths' tables. An
    /// instance is only room here, so no header is needed.
    /// </summary>
    public static Contender Cmsis(CortexCase one, string library)
    {
        var (suffix, length, inverse) = (one.Numbers.Suffix, one.Length, one.IsInverse ? 1 : 0);
        const string Instance = "static void *instance[16];";
        Contender contender = (one.IsReal, one.Numbers.Format) switch
        {
            (false, _) => new(
                $"extern const char arm_cfft_sR_{suffix}_len{length}[]; "
                    + $"void arm_cfft_{suffix}(const void *, void *, int, int);",
                $"arm_cfft_{suffix}(arm_cfft_sR_{suffix}_len{length}, input, {inverse}, 1);")
            {
                IsInPlace = true,
            },
            (true, null) => new(
                $"{Instance} int arm_rfft_fast_init_{length}_f32(void *); "
                    + "void arm_rfft_fast_f32(void *, void *, void *, int);",
                $"arm_rfft_fast_f32(instance, input, output, {inverse});")
            {
                Preparation = $"arm_rfft_fast_init_{length}_f32(instance);",
                PacksLastBin = true,
            },
            _ => new(
                $"{Instance} int arm_rfft_init_{length}_{suffix}(void *, int, int); "
                    + $"void arm_rfft_{suffix}(void *, void *, void *);",
                $"arm_rfft_{suffix}(instance, input, output);")
            {
                Preparation = $"arm_rfft_init_{length}_{suffix}(instance, {inverse}, 1);",
            },
        };
        return contender with { Libraries = [library] };
    }
}
