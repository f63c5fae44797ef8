using Twiddle.Planning;

namespace Twiddle.PriceFitter.Fitting;

/// <summary>What the cost model counts in a candidate, and the time that the candidate took.</summary>
internal sealed record CountedCandidate(Tally Tally, double Nanoseconds);

/// <summary>A timed problem from some source, with each formula replaced by its counts.</summary>
internal sealed record CountedProblem(string Source, Exercise Exercise, List<CountedCandidate> Candidates)
{
    private readonly double fastest = Candidates.Min(candidate => candidate.Nanoseconds);

    /// <summary>The problems of a file that offer a choice.</summary>
    public static List<CountedProblem> AllOf(string source, TimingFile file) =>
    [
        .. from problem in file.Problems
           where problem.Candidates.Count > 1
           let candidates = problem.Candidates.ConvertAll(timed =>
               new CountedCandidate(timed.Counts!, timed.Nanoseconds))
           select new CountedProblem(source, problem.Exercise, candidates),
    ];

    /// <summary>A candidate's time over that of the fastest.</summary>
    public double Slowness(int candidate) => Candidates[candidate].Nanoseconds / fastest;

    /// <summary>How much longer the candidate that some prices choose took than the fastest.</summary>
    public double RegretOf(Prices prices)
    {
        // Of candidates that the model cannot tell apart the slowest counts, since the file has the fastest first.
        var choice = Candidates.MinBy(candidate => (prices.Of(candidate.Tally), -candidate.Nanoseconds))!;
        return choice.Nanoseconds / fastest - 1;
    }
}
