using System.Numerics;
using System.Runtime.InteropServices;
using Twiddle.Samples;
using static Twiddle.Testing.Scipy;

namespace Twiddle.Tests.Signals;

/// <summary>Against the results of librosa and torch in the folder Stored.</summary>
[Trait("Speed", "Quick")]
public sealed class SpeechFeatureTests
{
    private static readonly double[] Signal =
    [
        .. from i in Enumerable.Range(0, 1100)
           let noise = (long)i * i * 7919 % 10007 / 10007.0 - 0.5
           select noise * 0.01 + Math.Sin(i * i / 900.0) * Math.Exp(-i / 150.0),
    ];

    private static readonly StftOptions Speech = new()
    {
        SampleRate = 16000,
        SegmentLength = 400,
        Overlap = 240,
        FftLength = 512,
        Convention = StftConvention.Librosa,
    };

    [Theory]
    [InlineData("even", 16, 11, 4, true)]
    [InlineData("odd", 15, 10, 5, true)]
    [InlineData("uncentred", 16, 16, 6, false)]
    public void TheTransformAndItsInverseEqualTheirs(string name, int fftLength, int window, int hop, bool isCentred)
    {
        foreach (var convention in (StftConvention[])[StftConvention.Librosa, StftConvention.Torch])
        {
            var options = new StftOptions
            {
                Convention = convention,
                Window = Window.Hamming,
                FftLength = fftLength,
                SegmentLength = window,
                Overlap = window - hop,
                PadEnds = isCentred,
            };
            string file = $"{convention.ToString().ToLowerInvariant()}-{name}";
            double[] x = Signal[..75], powers = [.. Stored(file).Pairs().Select(bin => Math.Pow(bin.Magnitude, 2))];
            var spectrum = Stft.Forward(x, options);
            AssertClose(Stored(file), spectrum.Bins.Flat(), 1e-14, file);
            AssertClose(Stored(file), Stft.Forward(x.Floats(), options).Bins.Flat(), 1e-6, file);
            AssertClose(powers, Stft.Power(x, options).Flat(), 1e-14, file);
            AssertClose(powers, Stft.Power(x.Floats(), options).Flat(), 1e-6, file);
            Assert.Equal(2 * hop + (isCentred ? 0 : fftLength / 2.0), spectrum.Times[2]);

            for (int frame = 0; frame < spectrum.Times.Length; frame++)
            {
                for (int bin = 0; bin < spectrum.Frequencies.Length; bin++)
                    spectrum.Bins[frame, bin] *= 1 + bin % 3;
            }
            double[] inverse = Stored($"{file}-inverse");
            AssertClose(inverse, Stft.InverseReal(spectrum.Bins, inverse.Length, options), 1e-14, file);
        }
    }

    [Fact]
    public void AComplexSignalIsReflectedAsItsPartsAre()
    {
        var options = new StftOptions { SegmentLength = 16, Overlap = 11, Convention = StftConvention.Torch };
        double[] real = Signal[..40], imaginary = Signal[40..80];
        Complex[] both = [.. real.Zip(imaginary, (x, y) => new Complex(x, y))];
        Complex[,] bins = Stft.Forward(both, options).Bins, ofReal = Stft.Forward(real, options).Bins;
        var ofImaginary = Stft.Forward(imaginary, options).Bins;
        foreach (int frame in (int[])[0, 1, 8])
        {
            var expected = ofReal[frame, 3] + Complex.ImaginaryOne * ofImaginary[frame, 3];
            Assert.Equal(0, (expected - bins[frame, 3]).Magnitude, 1e-13);
        }
        AssertClose(both.Flat(), Stft.Inverse(bins, both.Length, options).Flat(), 1e-14);
    }

    [Fact]
    public void MelBandsDecibelsAndCoefficientsEqualLibrosas()
    {
        Check(Signal, tolerance: 1e-12);
        Check(Signal.Floats(), tolerance: 1e-5);

        static void Check<T>(T[] x, double tolerance)
            where T : unmanaged, IFloatingPointIeee754<T>
        {
            var mel = new MelSpectrogram<T>(Speech, new() { Bands = 80 });
            var powers = mel.Compute(x);
            Assert.Equal(mel.CountFrames(x.Length), powers.GetLength(0));
            AssertClose(Stored("mel-frequencies"), mel.Frequencies, 1e-14);
            AssertClose(Stored("mel"), powers.Flat(), tolerance);
            Bins.ToDecibels(powers, range: 40);
            AssertClose(Stored("decibels"), powers.Flat(), tolerance);
            AssertClose(Stored("mfcc"), mel.Mfcc(x, 13).Flat(), tolerance);

            var htk = new MelOptions
            {
                Bands = 23,
                LowestFrequency = 60,
                HighestFrequency = 7000,
                Scale = MelScale.Htk,
                HasUnitArea = false,
                SumsMagnitudes = true,
            };
            AssertClose(Stored("mel-htk"), new MelSpectrogram<T>(Speech, htk).Compute(x).Flat(), tolerance);
        }
    }

    [Fact]
    public void TheSampleMakesWhispersInput()
    {
        const int Bands = 80, Frames = 6;
        double[] byFrame = Stored("whisper");
        var byBand = Enumerable.Range(0, Bands * Frames).Select(i => byFrame[i % Frames * Bands + i / Frames]);
        AssertClose([.. byBand], WhisperInput.LogMel(Signal.Floats()).Flat(), 1e-5);
    }

    [Fact]
    public void BadArgumentsAreNamed()
    {
        static void Refused(string cause, Func<object> call) =>
            Assert.Contains(cause, Assert.ThrowsAny<ArgumentException>(call).Message, StringComparison.Ordinal);
        static MelSpectrogram<double> Mel(MelOptions bands) => new(Speech, bands);

        Refused("reflect 256", () => Stft.Power(new float[256], Speech with { Convention = StftConvention.Torch }));
        Refused("Scaling", () => Stft.Power(Signal, Speech with { Scaling = SpectrumScaling.Density }));
        Refused("Convention", () => Stft.Power(Signal, Speech with { Convention = (StftConvention)3 }));
        Refused("from 1 to 1216", () => Stft.InverseReal(Stft.Forward(Signal, Speech).Bins, 1217, Speech));
        Refused("SampleRate", () => new MelSpectrogram<float>(new()));
        Refused("Bands is 0", () => Mel(new() { Bands = 0 }));
        Refused("from 9000 to 8000", () => Mel(new() { LowestFrequency = 9000 }));
        Refused("from -1 to", () => Mel(new() { LowestFrequency = -1 }));
        Refused("to NaN", () => Mel(new() { HighestFrequency = double.NaN }));
        Refused("from 1 to 12 coefficients", () => Mel(new() { Bands = 12 }).Mfcc(Signal));
    }

    private static double[] Stored(string name) => MemoryMarshal.Cast<byte, double>(
        File.ReadAllBytes(Repository.PathOf($"tests/Twiddle.Tests/Signals/Stored/{name}.f64")).AsSpan()).ToArray();
}
