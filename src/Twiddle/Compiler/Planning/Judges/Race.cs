using System.Diagnostics;
using Twiddle.Runtime;

namespace Twiddle.Planning;

/// <summary>
/// Times some executables in alternating rounds, so that noise treats them alike.
/// The slower drop out as the rounds go on.
/// </summary>
internal sealed class Race(TrialArrays arrays, bool isThorough)
{
    /// <summary>The least time for which an entry runs in one round.</summary>
    private const double RoundSeconds = 40e-6;

    /// <summary>A call that takes longer averages over the noise by itself, and so needs fewer rounds.</summary>
    private const double LongCallSeconds = 5e-3;

    /// <summary>
    /// A call that takes less must first fetch its own tables, which the entry before has pushed out of the cache.
    /// </summary>
    private const double CachedCallSeconds = 1e-3;

    private const int RoundsOfShortCalls = 16, RoundsOfLongCalls = 4, ThoroughFactor = 3;

    /// <summary>How far behind the leader an entry may be in the last round. Earlier rounds allow more.</summary>
    private const double LastMargin = 0.06;

    private readonly List<Entry> entries = [];

    public int Entries => entries.Count;

    public void Enter(Executable executable) => entries.Add(new(entries.Count, executable, arrays));

    /// <summary>The numbers of the entries, the fastest first.</summary>
    public List<int> Run(Func<bool> mustStop)
    {
        List<Entry> running = [.. entries];
        List<Entry> dropped = [];
        for (int round = 1; running.Count > 1 && !mustStop(); round++)
        {
            running.ForEach(entry => entry.RunRound());
            running.Sort((a, b) => a.Seconds.CompareTo(b.Seconds));
            int kept = CountKept(running, round);
            dropped.InsertRange(0, running[kept..]);
            running = running[..kept];
        }
        return [.. running.Concat(dropped).Select(entry => entry.Number)];
    }

    /// <summary>Nobody drops out in the first quarter of the rounds.</summary>
    private int CountKept(List<Entry> running, int round)
    {
        double fastest = running[0].Seconds;
        int usualRounds = fastest > LongCallSeconds ? RoundsOfLongCalls : RoundsOfShortCalls;
        int rounds = isThorough ? ThoroughFactor * usualRounds : usualRounds;
        if (round >= rounds)
            return 1;
        if (4 * round < rounds)
            return running.Count;
        return running.Count(entry => entry.Seconds <= fastest * (1 + LastMargin * rounds / round));
    }

    private sealed class Entry(int number, Executable executable, TrialArrays arrays)
    {
        private readonly List<double> times = [];

        public int Number => number;

        /// <summary>
        /// The median time of a call so far. The best would go to whoever ran while the machine was quietest.
        /// </summary>
        public double Seconds => times[(times.Count - 1) / 2];

        public void RunRound()
        {
            bool isFirst = times.Count == 0;
            if (isFirst || Seconds < CachedCallSeconds)
                arrays.Run(executable, 1);
            double guess = isFirst ? Time(1) : Seconds;
            times.Add(isFirst && guess > RoundSeconds ? guess : Time((int)Math.Ceiling(RoundSeconds / guess)));
            times.Sort();
        }

        private double Time(int calls)
        {
            long before = Stopwatch.GetTimestamp();
            arrays.Run(executable, calls);
            return (Stopwatch.GetTimestamp() - before + 1.0) / Stopwatch.Frequency / calls;
        }
    }
}
