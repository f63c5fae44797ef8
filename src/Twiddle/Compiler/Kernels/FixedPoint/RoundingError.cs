using Twiddle.Code;

namespace Twiddle.Kernels;

/// <summary>Measures a routine in fixed point against the one that it was made from, on seeded noise.</summary>
internal static class RoundingError
{
    /// <summary>Enough for the error to come out within a few percent.</summary>
    private const int FewestOutputs = 2048;

    /// <summary>The noise is at full scale, unless the result would be louder than this, RMS, and saturate.</summary>
    private const double LoudestResult = 0.25;

    /// <summary>The RMS error of a scalar of the output, in units of its last place.</summary>
    public static double Of(Routine integers, Routine exact, double scale, int inputScalars, int outputScalars)
    {
        double fullScale = Math.ScaleB(1, integers.Fixed!.DataBits - 1);
        var random = new Random(1);
        double Sample(double peak) => Math.Floor(peak * (2 * random.NextDouble() - 1));
        double[] Noise(double peak) => [.. Enumerable.Range(0, inputScalars).Select(_ => Sample(peak))];

        double loudness =
            scale * Math.Sqrt(Run(exact, Noise(fullScale), outputScalars).Average(value => value * value));
        double amplitude = Math.Clamp(fullScale * LoudestResult / (loudness / fullScale), 2, fullScale);
        int trials = (int)Integers.CeilingDivide(FewestOutputs, Math.Max(inputScalars, outputScalars));
        double sum = 0;
        for (int trial = 0; trial < trials; trial++)
        {
            double[] input = Noise(amplitude);
            double[] result = Run(integers, input, outputScalars);
            foreach (var (actual, wanted) in result.Zip(Run(exact, input, outputScalars)))
                sum += Math.Pow(actual - Saturated(scale * wanted, fullScale), 2);
        }
        return Math.Sqrt(sum / trials / outputScalars);
    }

    private static double Saturated(double value, double fullScale) => Math.Clamp(value, -fullScale, fullScale - 1);

    /// <summary>What a double drops of a long integer lies far below the bits that are kept.</summary>
    private static double[] Run(Routine routine, double[] input, int outputScalars)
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

        double Evaluate(Expression value, BlockRun run)
        {
            double a = value.Operands.Length > 0 ? Evaluate(value.Operands[0], run) : 0;
            double b = value.Operands.Length > 1 ? Evaluate(value.Operands[1], run) : 0;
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
                _ => throw new InvalidOperationException($"{value.Operation} is not an operation on plain scalars."),
            };
        }

        Execution.Follow(routine, run =>
        {
            foreach (var (register, value) in run.Block.Instructions)
                registers[register] = Evaluate(value, run);
        });
        return memory[Region.Output];
    }
}
