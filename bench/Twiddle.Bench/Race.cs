using System.Diagnostics;

namespace Twiddle.Bench;

/// <summary>
/// Times contenders in alternating rounds, so that a noisy machine treats them alike, and takes the median round of
/// each.
/// </summary>
internal static class Race
{
    private const double RoundSeconds = 0.0005, SecondsEach = 0.15;
    private const int FewestRounds = 7;

    /// <summary>
    /// The seconds that one call takes, for each contender. A contender makes as many calls as it is asked to.
    /// </summary>
    public static double[] Run(params Action<int>[] contenders)
    {
        int[] calls = Array.ConvertAll(contenders, CallsPerRound);
        var times = Array.ConvertAll(contenders, _ => new List<double>());
        long start = Stopwatch.GetTimestamp();
        bool HasTimeLeft() => Stopwatch.GetElapsedTime(start).TotalSeconds < SecondsEach * contenders.Length;
        for (int round = 0; round < FewestRounds || HasTimeLeft(); round++)
        {
            for (int i = 0; i < contenders.Length; i++)
            {
                // The first call brings back into the cache what the others pushed out.
                contenders[i](1);
                times[i].Add(Seconds(() => contenders[i](calls[i])) / calls[i]);
            }
        }
        return Array.ConvertAll(times, rounds => Report.Median(rounds));
    }

    public static double Seconds(Action action)
    {
        long start = Stopwatch.GetTimestamp();
        action();
        return (double)(Stopwatch.GetTimestamp() - start) / Stopwatch.Frequency;
    }

    private static int CallsPerRound(Action<int> contender)
    {
        contender(1);
        int calls = 1;
        while (Seconds(() => contender(calls)) < RoundSeconds / 2)
            calls *= 2;
        return calls;
    }
}
