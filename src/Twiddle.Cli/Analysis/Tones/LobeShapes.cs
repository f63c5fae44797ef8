namespace Twiddle.Cli;

/// <summary>
/// Tells quickly whether a maximum has the shape of the window's main lobe. Few ripples of noise do, so that is too
/// little to list a tone, but enough to keep it out of the noise by which its neighbours are judged.
/// </summary>
internal sealed class LobeShapes
{
    private const int Offsets = 32;

    // The share of a lobe's magnitude that the best shape may leave unexplained.
    private const double MostMisfit = 0.04;

    // With fewer bins on each side, any maximum would fit. More of them add nothing.
    private const int FewestBins = 2, MostBins = 8;

    // For each offset of up to half a bin, the magnitudes in the lobe's bins, scaled so that their squares add up to 1.
    private readonly double[][] shapes = new double[Offsets + 1][];
    private readonly double[] magnitudes;
    private readonly BinPowers powers;
    private readonly int reach;

    public LobeShapes(BinPowers powers)
    {
        this.powers = powers;
        reach = Math.Clamp(powers.Response.MainLobe, FewestBins, MostBins);
        magnitudes = new double[2 * reach];
        for (int i = 0; i <= Offsets; i++)
        {
            double offset = 0.5 * i / Offsets;
            var bins = Enumerable.Range(1 - reach, 2 * reach);
            double[] shape = [.. bins.Select(bin => powers.Response.At(bin - offset))];
            double norm = Math.Sqrt(shape.Sum(magnitude => magnitude * magnitude));
            shapes[i] = Array.ConvertAll(shape, magnitude => magnitude / norm);
        }
    }

    /// <summary>The bins of a maximum's lobe if it has the shape of a tone, or else none.</summary>
    public (int First, int Count) LobeAt(int bin)
    {
        int direction = powers[bin + 1] >= powers[bin - 1] ? 1 : -1;
        double squares = 0;
        for (int i = 0; i < magnitudes.Length; i++)
        {
            double power = powers[bin + direction * (1 - reach + i)];
            (magnitudes[i], squares) = (Math.Sqrt(power), squares + power);
        }
        foreach (double[] shape in shapes)
        {
            double height = 0;
            for (int i = 0; i < shape.Length; i++)
                height += shape[i] * magnitudes[i];
            if (height * height > (1 - MostMisfit * MostMisfit) * squares)
                return (bin - reach + (direction > 0 ? 1 : 0), shape.Length);
        }
        return default;
    }
}
