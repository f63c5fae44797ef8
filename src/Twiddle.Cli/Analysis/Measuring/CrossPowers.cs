using System.Numerics;
using System.Runtime.InteropServices;

namespace Twiddle.Cli;

/// <summary>
/// The powers of two signals and their cross-spectrum, summed over segments. The signals arrive in blocks, and go to
/// the library some whole segments at a time.
/// </summary>
internal sealed class CrossPowers
{
    private readonly WelchOptions options;
    private readonly bool isComplex;
    private readonly int length, hop;
    private readonly double[] heldInput, heldOutput, inputPart, outputPart;
    private readonly Complex[] crossPart;
    private int filled;

    public CrossPowers(WelchOptions options, bool isComplex)
    {
        (this.options, this.isComplex) = (options, isComplex);
        int parts = isComplex ? 2 : 1, bins = Welch.CountBins(options.SegmentLength, options, isComplex);
        length = parts * options.SegmentLength;
        hop = length - parts * (options.Overlap ?? options.SegmentLength / 2);
        int held = length + Batches.UsualNumbers / hop * hop;
        (heldInput, heldOutput) = (new double[held], new double[held]);
        (Input, Output, Cross) = (new double[bins], new double[bins], new Complex[bins]);
        (inputPart, outputPart, crossPart) = (new double[bins], new double[bins], new Complex[bins]);
    }

    public double[] Input { get; }

    public double[] Output { get; }

    /// <summary>conj(X)·Y, for the input X and the output Y.</summary>
    public Complex[] Cross { get; }

    public long Segments { get; private set; }

    /// <summary>Takes equally many samples of both.</summary>
    public void Add(ReadOnlySpan<double> input, ReadOnlySpan<double> output)
    {
        for (int start = 0, count; start < input.Length; start += count)
        {
            count = Math.Min(input.Length - start, heldInput.Length - filled);
            input.Slice(start, count).CopyTo(heldInput.AsSpan(filled));
            output.Slice(start, count).CopyTo(heldOutput.AsSpan(filled));
            filled += count;
            if (filled == heldInput.Length)
                Flush();
        }
    }

    /// <summary>Adds the whole segments that are held to the sums.</summary>
    public void Flush()
    {
        if (filled < length)
            return;
        Estimate(heldInput.AsSpan(0, filled), heldOutput.AsSpan(0, filled));
        int segments = (filled - length) / hop + 1;
        for (int bin = 0; bin < Cross.Length; bin++)
        {
            Input[bin] += segments * inputPart[bin];
            Output[bin] += segments * outputPart[bin];
            Cross[bin] += segments * crossPart[bin];
        }
        Segments += segments;
        filled -= segments * hop;
        Array.Copy(heldInput, segments * hop, heldInput, 0, filled);
        Array.Copy(heldOutput, segments * hop, heldOutput, 0, filled);
    }

    private void Estimate(ReadOnlySpan<double> input, ReadOnlySpan<double> output)
    {
        if (isComplex)
        {
            var x = MemoryMarshal.Cast<double, Complex>(input);
            var y = MemoryMarshal.Cast<double, Complex>(output);
            Welch.Estimate(x, inputPart.AsSpan(), options);
            Welch.Estimate(y, outputPart.AsSpan(), options);
            Welch.Cross(x, y, crossPart.AsSpan(), options);
            return;
        }
        Welch.Estimate(input, inputPart.AsSpan(), options);
        Welch.Estimate(output, outputPart.AsSpan(), options);
        Welch.Cross(input, output, crossPart.AsSpan(), options);
    }
}
