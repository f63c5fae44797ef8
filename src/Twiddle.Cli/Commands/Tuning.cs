using System.Diagnostics;
using System.Numerics;

namespace Twiddle.Cli;

/// <summary>What a search gained: the seconds for a call of the default plan, and of the tuned one.</summary>
internal sealed record Tuning(double DefaultSeconds, double TunedSeconds)
{
    // The two plans take turns, and each is given the time of its best round.
    private const int FewestRounds = 6, LeastMilliseconds = 150, NumbersPerRound = 100_000;

    private delegate void Transform<T>(ReadOnlySpan<T> input, Span<T> output);

    public double Gain => DefaultSeconds / TunedSeconds;

    /// <summary>Searches as the options say, and times the result.</summary>
    public static Tuning Run<T>(int[] shape, bool isReal, PlanOptions options)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Transform<T> Plan(PlanOptions chosen) =>
            isReal ? Fft.PlanReal<T>(shape, chosen).Forward : Fft.Plan<T>(shape, chosen).Forward;

        Transform<T>[] transforms = [Plan(new() { Threads = options.Threads }), Plan(options)];
        int length = shape.Aggregate((product, axis) => product * axis);
        int bins = isReal ? length / shape[^1] * (shape[^1] / 2 + 1) : length;
        T[] input = new T[isReal ? length : 2 * length], output = new T[2 * bins];
        Array.Fill(input, T.One);

        double[] best = [double.MaxValue, double.MaxValue];
        int calls = Math.Max(1, NumbersPerRound / input.Length);
        var clock = Stopwatch.StartNew();
        for (int round = 0; round < FewestRounds || clock.ElapsedMilliseconds < LeastMilliseconds; round++)
        {
            int turn = round % transforms.Length;
            long start = Stopwatch.GetTimestamp();
            for (int i = 0; i < calls; i++)
                transforms[turn](input, output);
            best[turn] = Math.Min(best[turn], Stopwatch.GetElapsedTime(start).TotalSeconds / calls);
        }
        return new(best[0], best[1]);
    }
}
