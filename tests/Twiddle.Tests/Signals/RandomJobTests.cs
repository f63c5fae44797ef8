using System.Numerics;

namespace Twiddle.Tests.Signals;

/// <summary>Jobs of random sizes, against sums of their definitions.</summary>
public sealed class RandomJobTests
{
    private const int Cases = 60;

    [Fact]
    public void ConvolutionsByTransformsEqualDirectSums()
    {
        var random = new Random(6);
        for (int i = 0; i < Cases; i++)
        {
            int rank = 1 + i % 3, longest = new[] { 6000, 90, 22 }[rank - 1];
            int[] shapeA = [.. Enumerable.Range(0, rank).Select(_ => random.Next(1, longest))];
            int NoLongerThan(int length) => random.Next(1, 1 + Math.Max(1, length >> random.Next(4)));
            int[] shapeB = Array.ConvertAll(shapeA, NoLongerThan);
            var mode = (ConvolutionMode)random.Next(3);
            if (random.Next(4) == 0)
                (shapeA, shapeB) = (shapeB, shapeA);
            int Count(int[] shape) => shape.Aggregate((x, y) => x * y);
            int count = Count(Convolution.ResultShape(shapeA, shapeB, mode));
            double[] a = random.Noise(2 * Count(shapeA)), b = random.Noise(2 * Count(shapeB));
            ConvolutionOptions direct = new() { Mode = mode, Method = ConvolutionMethod.Direct };
            var byFft = direct with { Method = ConvolutionMethod.Fft, Threads = random.Next(1, 3) };
            string name = $"{string.Join('×', shapeA)} with {string.Join('×', shapeB)}, {mode}";
            if (random.Next(2) == 0)
            {
                Complex[] expected = new Complex[count], actual = new Complex[count];
                Convolution.Correlate(a.Pairs(), shapeA, b.Pairs(), shapeB, expected, direct);
                Convolution.Correlate(a.Pairs(), shapeA, b.Pairs(), shapeB, actual, byFft);
                Vectors.AssertClose(expected, actual, 1e-13, name, floor: 1);
            }
            else
            {
                double[] x = a[..Count(shapeA)], h = b[..Count(shapeB)], expected = new double[count];
                float[] actual = new float[count];
                Convolution.Linear(x, shapeA, h, shapeB, expected, direct);
                Convolution.Linear(x.Floats(), shapeA, h.Floats(), shapeB, actual, byFft);
                Vectors.AssertClose(expected.Widen(), actual.Flat().Widen(), 2e-5, name, floor: 1);
            }
        }
    }

    [Fact]
    public void AnInverseStftIsTheWeightedOverlapAddOfAnySpectra()
    {
        var random = new Random(7);
        for (int i = 0; i < Cases; i++)
        {
            int length = random.Next(2, 80), hop = random.Next(1, length + 1);
            int samples = random.Next(length, i % 4 == 0 ? 90_000 : 400);
            var options = new StftOptions
            {
                Window = Window.Hamming,
                SegmentLength = length,
                Overlap = length - hop,
                Threads = random.Next(1, 4),
            };
            var (segments, binCount) = Stft.ResultShape(samples, options);
            double[] weights = Window.Hamming.Periodic(length), pieces = random.Noise(segments * length);
            double[] sums = new double[segments * hop + length], cover = new double[sums.Length];
            var bins = new Complex[segments * binCount];
            for (int segment = 0; segment < segments; segment++)
            {
                var piece = pieces.AsSpan(segment * length, length);
                Fft.ForwardReal(piece).CopyTo(bins, segment * binCount);
                for (int k = 0; k < length; k++)
                {
                    sums[segment * hop + k] += weights[k] * piece[k];
                    cover[segment * hop + k] += weights[k] * weights[k];
                }
            }
            double gain = weights.Sum();
            double[] expected = [.. Enumerable.Range(length / 2, samples).Select(k => gain * sums[k] / cover[k])];
            double[] actual = new double[samples];
            Stft.InverseReal(bins, actual, options);
            string label = $"{samples} in segments of {length}, {hop} apart";
            Vectors.AssertClose(expected.Widen(), actual.Widen(), 1e-13, label);
        }
    }
}
