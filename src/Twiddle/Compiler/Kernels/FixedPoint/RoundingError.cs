using System.Globalization;
using Twiddle.Code;

namespace Twiddle.Kernels;

/// <summary>What a routine in fixed point differs by, on seeded noise, from the one that it was made from.</summary>
/// <param name="Units">The RMS error of a scalar of the output, in units of its last place.</param>
/// <param name="Decibels">How far that is below the result.</param>
internal sealed record RoundingError(double Units, double Decibels)
{
    /// <summary>Enough for the error to come out within a few percent.</summary>
    private const int FewestOutputs = 2048;

    /// <summary>The noise is at full scale, unless the result would be louder than this, RMS, and saturate.</summary>
    private const double LoudestResult = 0.25;

    public static RoundingError Of(Routine integers, Routine exact, double scale, int inputScalars, int outputScalars)
    {
        double fullScale = Math.ScaleB(1, integers.Fixed!.DataBits - 1);
        var random = new Random(1);
        double Sample(double peak) => Math.Floor(peak * (2 * random.NextDouble() - 1));
        double[] Noise(double peak) => [.. Enumerable.Range(0, inputScalars).Select(_ => Sample(peak))];
        double[] Exact(double[] input) => Run(exact, input, outputScalars).Output;

        double loudness = scale * Math.Sqrt(Exact(Noise(fullScale)).Average(value => value * value));
        double amplitude = integers.Fixed.Scaling is null
            ? Math.Clamp(fullScale * LoudestResult / (loudness / fullScale), 2, fullScale)
            : fullScale;
        int trials = (int)Integers.CeilingDivide(FewestOutputs, Math.Max(inputScalars, outputScalars));
        double errors = 0, results = 0;
        for (int trial = 0; trial < trials; trial++)
        {
            double[] input = Noise(amplitude);
            var (output, exponent) = Run(integers, input, outputScalars);
            foreach (var (actual, unscaled) in output.Zip(Exact(input)))
            {
                double wanted = Saturated(Math.ScaleB(scale * unscaled, -exponent), fullScale);
                errors += Math.Pow(actual - wanted, 2);
                results += wanted * wanted;
            }
        }
        return new(Math.Sqrt(errors / trials / outputScalars), 10 * Math.Log10(results / errors));
    }

    /// <param name="isRelative">Whether the result's unit follows its size, as in block floating point.</param>
    public string InWords(bool isRelative) => (isRelative, Units) switch
    {
        (true, 0) => "nil",
        (true, _) => string.Create(CultureInfo.InvariantCulture, $"{Decibels:F0} dB below the result"),
        _ => string.Create(CultureInfo.InvariantCulture, $"{Units:F2} units in the last place, RMS"),
    };

    private static double Saturated(double value, double fullScale) => Math.Clamp(value, -fullScale, fullScale - 1);

    /// <summary>What a double drops of a long integer lies far below the bits that are kept.</summary>
    private static (double[] Output, int Exponent) Run(Routine routine, double[] input, int outputScalars)
    {
        var memory = new Dictionary<Region, double[]>
        {
            [Region.Input] = input,
            [Region.Output] = new double[outputScalars],
            [Region.Work] = new double[routine.Memory.Work],
            [Region.Scratch] = new double[routine.Memory.Scratch],
            [Region.Local] = new double[routine.Memory.Local],
            [Region.Constants] = [.. routine.Constants],
        };
        var registers = new Dictionary<int, double>();
        int bits = routine.Fixed?.DataBits ?? 0;
        int exponent = routine.Fixed?.Scaling?.Exponent ?? 0;
        int lift = 0;
        double High(double product) => Math.Floor(Math.ScaleB(product, -bits) + 0.5);

        void FindLift(Scan scan)
        {
            double largest = scan.Places.Select(place => memory[scan.Region][place])
                .Select(value => value < 0 ? -1 - value : value).Append(1).Max();
            lift = Scan.LargestLift(bits) - Math.ILogB(largest);
            exponent -= lift;
        }

        double Evaluate(Expression value, BlockRun run)
        {
            double Operand(int i) => i < value.Operands.Length ? Evaluate(value.Operands[i], run) : 0;
            var (a, b, c, d) = (Operand(0), Operand(1), Operand(2), Operand(3));
            return value.Operation switch
            {
                Operation.Register => registers[value.Count],
                Operation.Constant => value.Values[0],
                Operation.Load => memory[run.RegionOf(value.Address!)][run.PlaceOf(value.Address!)],
                Operation.Store => memory[run.RegionOf(value.Address!)][run.PlaceOf(value.Address!)] = a,
                Operation.Add => a + b,
                Operation.Subtract => a - b,
                Operation.Multiply => a * b,
                Operation.Negate => -a,
                Operation.ShiftLeft => Math.ScaleB(a, value.Count),
                Operation.ShiftRight => Math.Floor(Math.ScaleB(a, -value.Count)),
                Operation.LongProduct => Math.Floor(Math.ScaleB(a * b, -value.Count)),
                Operation.Round => Math.Round(Math.ScaleB(a, -value.Count), MidpointRounding.ToEven),
                Operation.Saturate => Saturated(a, Math.ScaleB(1, value.Bits - 1)),
                Operation.Lift => Math.ScaleB(a, lift),
                Operation.SaturatedSum => Saturated(a + b, Math.ScaleB(1, bits - 1)),
                Operation.SaturatedDifference => Saturated(a - b, Math.ScaleB(1, bits - 1)),
                Operation.HalvedSum => Math.Floor((a + b) / 2),
                Operation.HalvedDifference => Math.Floor((a - b) / 2),
                Operation.HighProduct => High(a * b),
                Operation.HighProductAdd => c + High(a * b),
                Operation.HighProductSubtract => c + High(-a * b),
                Operation.DualSum => High(a * b + c * d),
                Operation.DualDifference => High(a * b - c * d),
                _ => throw new InvalidOperationException($"{value.Operation} is not an operation on plain scalars."),
            };
        }

        Scan.Follow(routine, routine.Fixed?.Scaling?.Scans ?? [], FindLift, run =>
        {
            foreach (var (register, value) in run.Block.Instructions)
                registers[register] = Evaluate(value, run);
        });
        return (memory[Region.Output], exponent);
    }
}
