using System.Numerics;
using System.Runtime.InteropServices;
using Twiddle.Reference;

namespace Twiddle.Tests;

/// <summary>The one-call methods for arrays of any rank, parts that lie apart, and results in a span.</summary>
[Trait("Speed", "Quick")]
public class OneCallTests
{
    private const double Tolerance = 1e-15, SingleTolerance = 5e-7;

    public static TheoryData<int[]> Shapes => new()
    {
        new[] { 30 }, new[] { 1, 7 }, new[] { 6, 1 }, new[] { 12, 101 }, new[] { 67, 128 }, new[] { 3, 4, 10 },
        new[] { 2, 3, 5, 4 },
    };

    [Theory]
    [MemberData(nameof(Shapes))]
    public void AComplexArrayIsTransformedAlongEveryAxis(int[] shape)
    {
        var input = Vectors.Random(CountOf(shape), seed: 1);
        var expected = AlongEveryAxis(input, shape, Definitions.Dft);
        Complex[] data = [.. input];
        Fft.Forward(data, shape);
        Vectors.AssertClose(expected, data, Tolerance);
        Fft.Inverse(data, shape);
        Vectors.AssertClose(input, data, Tolerance);

        var singles = Array.ConvertAll(input, value => new ComplexF((float)value.Real, (float)value.Imaginary));
        Fft.Forward(singles, shape, Normalization.Forward);
        Vectors.AssertClose([.. expected.Select(bin => bin / input.Length)], singles.Widen(), SingleTolerance);

        double[] real = [.. input.Select(value => value.Real)], imaginary = [.. input.Select(value => value.Imaginary)];
        Fft.Forward(real, imaginary, shape);
        Vectors.AssertClose(expected, [.. real.Zip(imaginary, (a, b) => new Complex(a, b))], Tolerance);
        Fft.Inverse(real, imaginary, shape);
        Vectors.AssertClose(input, [.. real.Zip(imaginary, (a, b) => new Complex(a, b))], Tolerance);
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void ARealArrayGivesHalfOfItsLastAxis(int[] shape)
    {
        double[] samples = Vectors.Reals(CountOf(shape), seed: 2);
        var whole = AlongEveryAxis(samples.Widen(), shape, Definitions.Dft);
        Complex[] expected = [.. whole.Chunk(shape[^1]).SelectMany(row => row[..(shape[^1] / 2 + 1)])];
        var bins = Fft.ForwardReal(samples, shape);
        Vectors.AssertClose(expected, bins, Tolerance);
        Vectors.AssertClose(samples.Widen(), Fft.InverseReal(bins, shape).Widen(), Tolerance);

        var written = new Complex[bins.Length];
        Fft.ForwardReal(samples, written, shape);
        Assert.Equal(bins, written);
        float[] singles = Array.ConvertAll(samples, sample => (float)sample);
        Vectors.AssertClose(expected, Fft.ForwardReal(singles, shape).Widen(), SingleTolerance);
    }

    [Theory]
    [InlineData(10)]
    [InlineData(101)]
    [InlineData(4096)]
    public void RealSamplesAndTheirBinsMayShareASpan(int length)
    {
        double[] samples = Vectors.Reals(length, seed: 3);
        var bins = new Complex[length / 2 + 1];
        var shared = MemoryMarshal.Cast<Complex, double>(bins.AsSpan())[..length];
        samples.CopyTo(shared);
        Fft.ForwardReal(shared, bins);
        Vectors.AssertClose(Definitions.Dft(samples.Widen())[..bins.Length], bins, Tolerance);
        Fft.InverseReal(bins, shared);
        Vectors.AssertClose(samples.Widen(), shared.ToArray().Widen(), Tolerance);
    }

    [Fact]
    public void ArraysOfTwoAndThreeAxesNeedNoShape()
    {
        int[] shape = [3, 5, 6];
        double[] samples = Vectors.Reals(CountOf(shape), seed: 4);
        var volume = new double[3, 5, 6];
        var image = new Complex[15, 6];
        samples.CopyTo(Plans.Shapes.Elements<double>(volume));
        samples.Widen().CopyTo(Plans.Shapes.Elements<Complex>(image));

        Fft.Forward(image);
        var expected = AlongEveryAxis(samples.Widen(), [15, 6], Definitions.Dft);
        Vectors.AssertClose(expected, [.. image.Cast<Complex>()], Tolerance);

        var bins = Fft.ForwardReal(volume);
        Assert.Equal(4, bins.GetLength(2));
        Assert.Equal(Fft.ForwardReal(samples, shape), bins.Cast<Complex>());
        Vectors.AssertClose(samples.Widen(), Fft.InverseReal(bins, 6).Cast<double>().ToArray().Widen(), Tolerance);

        Dct.Forward(volume);
        expected = AlongEveryAxis(samples.Widen(), shape, line => Definitions.Along("dct", 2, line, default));
        Vectors.AssertClose(expected, volume.Cast<double>().ToArray().Widen(), Tolerance);
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void SinesAndHartleysTransformTakeShapesToo(int[] shape)
    {
        double[] samples = Vectors.Reals(CountOf(shape), seed: 5);
        Complex[] Expected(string kind) =>
            AlongEveryAxis(samples.Widen(), shape, line => Definitions.Along(kind, 4, line, Normalization.Ortho));
        double[] sines = [.. samples], hartley = [.. samples];
        Dst.Forward(sines, shape, DstType.IV, Normalization.Ortho);
        Vectors.AssertClose(Expected("dst"), sines.Widen(), Tolerance);
        Hartley.Forward(hartley, shape, Normalization.Ortho);
        Vectors.AssertClose(Expected("hartley"), hartley.Widen(), Tolerance);
    }

    [Fact]
    public void WhatDoesNotFitIsNamed()
    {
        static void Refused(string name, Action call) =>
            Assert.Equal(name, Assert.ThrowsAny<ArgumentException>(call).ParamName);
        double[] samples = new double[12];
        Refused("data", () => Fft.Forward(new Complex[11], [3, 4]));
        Refused("shape", () => Fft.Forward(new Complex[12], [-3, -4]));
        Refused("shape", () => Fft.Forward(new Complex[1], [65536, 65536]));
        Refused("data", () => Fft.Forward(new Complex[0, 4]));
        Refused("data", () => Fft.Forward((Complex[,])null!));
        Refused("bins", () => Fft.ForwardReal(samples, new Complex[6]));
        Refused("bins", () => Fft.InverseReal(new Complex[3, 3], length: 7));
        Refused("imaginary", () => Fft.Forward(samples, new double[11]));
        Refused("imaginary", () => Fft.Forward(samples, samples));
        Assert.Throws<NotSupportedException>(() => Dct.Forward(new Half[2, 2]));
    }

    [Fact]
    public void AShapeThatIsMetAgainAllocatesNothing()
    {
        var image = new Complex[6, 10];
        Fft.Forward(image);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Fft.Forward(image);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    private static int CountOf(int[] shape) => shape.Aggregate(1, (count, length) => count * length);

    private static Complex[] AlongEveryAxis(Complex[] input, int[] shape, Func<Complex[], Complex[]> transform)
    {
        // Each round transforms the rows, and then makes the last axis the first.
        foreach (int length in Enumerable.Reverse(shape))
        {
            var rows = input.Chunk(length).Select(transform).ToList();
            input = [.. Enumerable.Range(0, length).SelectMany(column => rows.Select(row => row[column]))];
        }
        return input;
    }
}
