using Twiddle.Backends.Verilog;
using Twiddle.Code;
using Twiddle.Kernels;
using Twiddle.Rules;

namespace Twiddle.Export;

/// <summary>Writes Pease's machine in Verilog.</summary>
internal static class VerilogSource
{
    private const int FewestPoints = 8, MostPoints = 4096;

    public static string Write(ExportRequest request, int dataBits)
    {
        var rule = new Pease();
        int points = CheckedLength(request, rule);
        int butterflies = request.Options.Butterflies ?? 1;
        if (!int.IsPow2(butterflies) || butterflies > points / 2)
            throw new ArgumentException(
                $"The butterflies must be a power of two from 1 to {points / 2}, not {butterflies}.");

        var transform = request.Transform with { Outline = NamedAlgorithms.Derive(rule.Name, points) };
        var formula = transform.IsConjugated ? Conj(transform.Outline) : transform.Outline;
        var exact = FixedPointSource.Generate(formula, transform);
        var format = new FixedFormat(dataBits, dataBits);
        var (scale, scalars) = (1.0 / points, 2 * points);
        var quantizer = new Quantizer(exact, scalars, format, scale);
        var error = RoundingError.Of(quantizer.Apply(), exact, scale, scalars, scalars);
        var writer = new VerilogWriter(PeaseFolding.Fold(transform, butterflies, quantizer, format), request.Name);
        var model = request with
        {
            Language = SourceLanguage.C,
            Options = new() { Algorithm = rule.Name, IsInverse = request.Options.IsInverse },
        };
        string[] paragraphs =
        [
            HeadComment.Title(transform, isFixedPoint: true),
            .. writer.Usage,
            $"{FixedPointSource.Numbers(dataBits, error)} This C gives the same bits:\n"
                + $"    {HeadComment.Command(model)}",
            HeadComment.Shown(formula, "Formula, before scaling"),
        ];
        return HeadComment.Of(paragraphs, request) + writer.Write();
    }

    private static int CheckedLength(ExportRequest request, Pease rule)
    {
        var (transform, options) = (request.Transform, request.Options);
        if (transform is not { TakesReals: false, GivesReals: false, Normalizer.Problem.Shape: [var points] })
            throw new ArgumentException("Verilog is written for the complex DFT of one length.");
        if (!int.IsPow2(points) || points is < FewestPoints or > MostPoints)
            throw new ArgumentException(
                $"Verilog is written for powers of two from {FewestPoints} to {MostPoints}, not {points}.");
        if (!transform.IsOpen && transform.Outline.ToString() != NamedAlgorithms.Derive(rule.Name, points).ToString())
            throw new ArgumentException("Verilog is Pease's machine, so its algorithm is pease, in radix 2.");
        if (transform.Normalizer.ScaleFor(isFixedPoint: true).Factor != 1.0 / points)
            throw new ArgumentException(
                "Pease's machine divides by the length in both directions, so it has no other norm.");
        if (options is not { Machine: null, Rules: null, HasBatch: false, Scaling: FixedPointScaling.Fixed })
            throw new ArgumentException(
                "Verilog takes no machine, rules, block scaling or batch. Frames follow one another as they come.");
        return points;
    }
}
