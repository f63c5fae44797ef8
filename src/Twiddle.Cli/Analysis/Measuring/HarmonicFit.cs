using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Twiddle.Cli;

/// <summary>
/// Fits an offset, a tone and its harmonics to a segment by least squares, and refines the tone's frequency. Unlike a
/// window, it gives all samples the same weight, has no leakage, and needs only a few periods.
/// </summary>
/// <remarks>
/// With time counted from the middle, order h is a·cos hθ + b·sin hθ, and its imaginary part a·sin hθ − b·cos hθ. The
/// equations for the a and for the b are then apart, and their matrices are sums of cosines, which have a closed form.
/// </remarks>
internal sealed class HarmonicFit
{
    private const int MostRounds = 30;

    // The frequency is good enough once a step would lower the residue by less than this share, or move the phase at
    // the ends by less than these turns.
    private const double LeastGain = 1e-5, LeastTurns = 1e-12;

    // In bins. A longer step could leave the tone's main lobe.
    private const double LongestStep = 0.25;

    // An order that the lower ones explain but for this share has been aliased onto one of them, and is left out.
    private const double LeastOwnShare = 0.02;

    private readonly int length, orders;
    private readonly bool isComplex;

    // In whole vectors. Past the segment's end, presence and all the samples are 0.
    private readonly double[] real, imaginary, times, presence, cosines, sines, realResidue, imaginaryResidue;
    private double[] a = [], b = [];

    public HarmonicFit(int length, int highestOrder, bool isComplex)
    {
        (this.length, orders, this.isComplex) = (length, highestOrder + 1, isComplex);
        double[] NewRow() => new double[(length / Vector<double>.Count + 1) * Vector<double>.Count];
        (real, imaginary, times, presence) = (NewRow(), NewRow(), NewRow(), NewRow());
        (cosines, sines, realResidue, imaginaryResidue) = (NewRow(), NewRow(), NewRow(), NewRow());
        for (int i = 0; i < length; i++)
            (times[i], presence[i]) = (i - (length - 1) / 2.0, 1);
    }

    /// <summary>In cycles a sample.</summary>
    public double Frequency { get; private set; }

    /// <summary>The mean power of what the fit leaves, made up for the noise that the fit itself took.</summary>
    public double NoisePower { get; private set; }

    public double SquaredAmplitude(int order) => a[order] * a[order] + b[order] * b[order];

    /// <summary>Starts from a frequency within half a bin of the tone, and leaves the residue in the samples.</summary>
    public void Subtract(Span<double> samples, double frequency)
    {
        int parts = isComplex ? 2 : 1;
        Channels.Copy<double, double>(samples, parts, real, 1, length);
        if (isComplex)
            Channels.Copy<double, double>(samples[1..], parts, imaginary, 1, length);

        double lastAdvice = 0, step = 0;
        for (int round = 0; round < MostRounds; round++)
        {
            Frequency = frequency += step;
            FitAmplitudes();
            var (squares, slope, curvature) = FindResidue();
            int unknowns = 1 + a.Count(value => value != 0) + b.Count(value => value != 0);
            NoisePower = squares * parts / (parts * length - unknowns);

            // Gauss and Newton's step, as if the amplitudes stayed. The secant makes up for their change.
            double advice = slope / curvature / double.Tau;
            if (!(slope / curvature * slope > LeastGain * squares && Math.Abs(advice) * length > LeastTurns))
                break;
            double stretch = step / (lastAdvice - advice);
            step = Math.Clamp(stretch > 0 ? stretch * advice : advice, -LongestStep / length, LongestStep / length);
            lastAdvice = advice;
        }
        Channels.Copy<double, double>(realResidue, 1, samples, parts, length);
        if (isComplex)
            Channels.Copy<double, double>(imaginaryResidue, 1, samples[1..], parts, length);
    }

    private static Span<Vector<double>> Vectors(double[] row) =>
        MemoryMarshal.Cast<double, Vector<double>>(row.AsSpan());

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FitAmplitudes()
    {
        Span<Vector<double>> x = Vectors(real), y = Vectors(imaginary), t = Vectors(times), one = Vectors(presence);
        Span<Vector<double>> cos = Vectors(cosines), sin = Vectors(sines);
        Vector<double>[] even = new Vector<double>[orders], odd = new Vector<double>[orders];
        for (int i = 0; i < x.Length; i++)
        {
            var turns = Vector.FusedMultiplyAdd(t[i], new(Frequency), -Vector.Round(t[i] * Frequency));
            (sin[i], cos[i]) = Vector.SinCos(turns * double.Tau);
            Vector<double> c = one[i], s = default;
            for (int order = 0; order < even.Length; order++)
            {
                even[order] += x[i] * c + y[i] * s;
                odd[order] += x[i] * s - y[i] * c;
                (c, s) = (c * cos[i] - s * sin[i], s * cos[i] + c * sin[i]);
            }
        }
        a = Solve(Array.ConvertAll(even, Vector.Sum), mirror: 1);
        b = Solve(Array.ConvertAll(odd, Vector.Sum), mirror: -1);
    }

    /// <summary>The sums of r², r·d and d², for the residue r and the tone's derivative d by its frequency.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Squares, double Slope, double Curvature) FindResidue()
    {
        Span<Vector<double>> x = Vectors(real), y = Vectors(imaginary), t = Vectors(times), one = Vectors(presence);
        Span<Vector<double>> cos = Vectors(cosines), sin = Vectors(sines);
        Span<Vector<double>> restX = Vectors(realResidue), restY = Vectors(imaginaryResidue);
        Vector<double> squares = default, slope = default, curvature = default;
        double hasImaginary = isComplex ? 1 : 0;
        for (int i = 0; i < x.Length; i++)
        {
            Vector<double> c = one[i], s = default, rx = x[i], ry = y[i];
            for (int order = 0; order < a.Length; order++)
            {
                rx -= a[order] * c + b[order] * s;
                ry -= a[order] * s - b[order] * c;
                (c, s) = (c * cos[i] - s * sin[i], s * cos[i] + c * sin[i]);
            }
            (restX[i], restY[i]) = (rx, ry *= hasImaginary);
            var dx = t[i] * (b[1] * cos[i] - a[1] * sin[i]);
            var dy = t[i] * (a[1] * cos[i] + b[1] * sin[i]) * hasImaginary;
            squares += rx * rx + ry * ry;
            slope += rx * dx + ry * dy;
            curvature += dx * dx + dy * dy;
        }
        return (Vector.Sum(squares), Vector.Sum(slope), Vector.Sum(curvature));
    }

    // Gaussian elimination, from the lowest order up. A real tone meets the others' mirror images too.
    private double[] Solve(double[] sums, int mirror)
    {
        double Product(int h, int k) =>
            isComplex ? SumOfCosines(h - k) : (SumOfCosines(h - k) + mirror * SumOfCosines(h + k)) / 2;
        int[] all = [.. Enumerable.Range(0, orders)];
        double[][] rows = Array.ConvertAll(all, h => Array.ConvertAll(all, k => Product(h, k)));
        bool IsKept(int order) => rows[order][order] > LeastOwnShare * length / 2;
        foreach (int order in all.Where(IsKept))
        {
            for (int later = order + 1; later < orders; later++)
            {
                double factor = rows[later][order] / rows[order][order];
                for (int column = order; column < orders; column++)
                    rows[later][column] -= factor * rows[order][column];
                sums[later] -= factor * sums[order];
            }
        }
        for (int order = orders - 1; order >= 0; order--)
        {
            for (int later = order + 1; later < orders; later++)
                sums[order] -= rows[order][later] * sums[later];
            sums[order] = IsKept(order) ? sums[order] / rows[order][order] : 0;
        }
        return sums;
    }

    // Dirichlet's kernel. With an even length the times are halves, and each whole turn flips the sign.
    private double SumOfCosines(int order)
    {
        double whole = Math.Round(order * Frequency), turns = Math.FusedMultiplyAdd(order, Frequency, -whole);
        double sum = turns == 0 ? length : double.SinPi(length * turns) / double.SinPi(turns);
        return length % 2 == 0 && whole % 2 != 0 ? -sum : sum;
    }
}
