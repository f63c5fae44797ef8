using System.Numerics;
using Twiddle.Export;
using Twiddle.Planning;

namespace Twiddle;

/// <summary>
/// Writes a transform as one source file in C, C# or Verilog, which needs nothing from Twiddle. Its head comment says
/// how to use it.
/// </summary>
public static class SourceCode
{
    /// <summary>The source of the DFT, or of what the options name, for a length from 1 to 2^22.</summary>
    /// <typeparam name="T"><see cref="double"/> or <see cref="float"/>.</typeparam>
    /// <exception cref="ArgumentException">
    /// The length or an option is out of range, or they do not go together.
    /// </exception>
    public static string Emit<T>(int length, SourceLanguage language, EmitOptions? options = null)
        where T : unmanaged, IFloatingPointIeee754<T> => Emit<T>([Problem.Checked(length)], language, options);

    /// <summary>The source of a transform of a row-major array of up to 2^22 points.</summary>
    /// <typeparam name="T"><see cref="double"/> or <see cref="float"/>.</typeparam>
    /// <exception cref="ArgumentException">
    /// The shape or an option is out of range, or they do not go together.
    /// </exception>
    public static string Emit<T>(ReadOnlySpan<int> shape, SourceLanguage language, EmitOptions? options = null)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var target = Target.Of<T>(Machine.Scalar);
        return FloatingPointSource.Write(RequestFor(shape, language, PrecisionOf(target), options), target.ScalarBytes);
    }

    /// <summary>The source of any formula of up to 2^22 points.</summary>
    /// <typeparam name="T"><see cref="double"/> or <see cref="float"/>.</typeparam>
    /// <exception cref="ArgumentException">An option does not go with the formula, or that is past a limit.</exception>
    public static string Emit<T>(Formula formula, SourceLanguage language, EmitOptions? options = null)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var target = Target.Of<T>(Machine.Scalar);
        var request = RequestFor(formula, language, PrecisionOf(target), options, isFixedPoint: false);
        return FloatingPointSource.Write(request, target.ScalarBytes);
    }

    /// <summary>
    /// C or Verilog in fixed point. By default the result is divided by the length, in both directions.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The length or an option is out of range, or they do not go together.
    /// </exception>
    public static string EmitFixedPoint(
        int length, FixedPointFormat format, SourceLanguage language, EmitOptions? options = null) =>
        EmitFixedPoint([Problem.Checked(length)], format, language, options);

    /// <summary>C in fixed point for a transform of a row-major array.</summary>
    /// <exception cref="ArgumentException">
    /// The shape or an option is out of range, or they do not go together.
    /// </exception>
    public static string EmitFixedPoint(
        ReadOnlySpan<int> shape, FixedPointFormat format, SourceLanguage language, EmitOptions? options = null) =>
        InFixedPoint(RequestFor(shape, language, PrecisionOf(format), options), format);

    /// <summary>C in fixed point for a formula. A DFT or a named transform is scaled as its length would be.</summary>
    /// <exception cref="ArgumentException">
    /// An option does not go with the formula, or it would be inaccurate.
    /// </exception>
    public static string EmitFixedPoint(
        Formula formula, FixedPointFormat format, SourceLanguage language, EmitOptions? options = null) =>
        InFixedPoint(RequestFor(formula, language, PrecisionOf(format), options, isFixedPoint: true), format);

    private static string InFixedPoint(ExportRequest request, FixedPointFormat format)
    {
        if (request.Options.IsCompact)
            throw new ArgumentException("A compact program is in floating point: single or double.");
        int bits = format == FixedPointFormat.Q15 ? 16 : 32;
        return request.Language == SourceLanguage.Verilog
            ? VerilogSource.Write(request, bits)
            : FixedPointSource.Write(request, bits);
    }

    private static string? PrecisionOf(Target target) => target.IsSingle ? "single" : null;

    private static string PrecisionOf(FixedPointFormat format) => Enum.IsDefined(format)
        ? format.ToString().ToLowerInvariant()
        : throw new ArgumentOutOfRangeException(nameof(format), $"The format must be Q15 or Q31, not {format}.");

    private static ExportRequest RequestFor(
        ReadOnlySpan<int> shape, SourceLanguage language, string? precision, EmitOptions? options)
    {
        options = Checked(language, options);
        int[] lengths = shape.ToArray();
        return new(TransformChoice.OfShape(lengths, options), string.Join('x', lengths), language, precision, options);
    }

    private static ExportRequest RequestFor(
        Formula formula, SourceLanguage language, string? precision, EmitOptions? options, bool isFixedPoint)
    {
        ArgumentNullException.ThrowIfNull(formula);
        options = Checked(language, options);
        var transform = TransformChoice.OfFormula(formula, options, isFixedPoint);
        return new(transform, HeadComment.InAscii(formula), language, precision, options);
    }

    private static EmitOptions Checked(SourceLanguage language, EmitOptions? options)
    {
        if (!Enum.IsDefined(language))
            throw new ArgumentOutOfRangeException(nameof(language), $"There is no language {language}.");
        if (language != SourceLanguage.Verilog && options?.Butterflies is not null)
            throw new ArgumentException("Only Verilog has a number of butterflies.", nameof(options));
        if (options is not null && !Enum.IsDefined(options.Scaling))
            throw new ArgumentOutOfRangeException(nameof(options), $"There is no scaling {options.Scaling}.");
        return options ?? new();
    }
}
