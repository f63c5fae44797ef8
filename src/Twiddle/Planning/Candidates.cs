using Twiddle.Lowering;
using Twiddle.Rules;
using Twiddle.Rules.Real;

namespace Twiddle.Planning;

/// <summary>Lists the ways to do a transform that are worth comparing. A planner fills in their parts, so the search is dynamic programming.</summary>
/// <param name="target">What they are to run on.</param>
/// <param name="breadth">How many values to offer for each free choice.</param>
/// <param name="threads">How many threads will run them.</param>
internal sealed class Candidates(Target target, int breadth, int threads)
{
    /// <summary>From this breadth on, every accurate rule is tried, so that a new one needs no line here.</summary>
    public const int EveryRule = 12;

    /// <summary>Below this a prime's kernel is nearly as fast as Rader's algorithm, and much more accurate.</summary>
    private const int SmallestByRader = 37;

    private readonly SmoothCandidates smooth = new(target, breadth, threads);

    public List<Candidate> For(Transform transform, Site site)
    {
        List<Candidate> candidates = transform.Size <= Lowerer.LargestKernel ? [_ => transform] : [];
        if (transform.Size <= 4)
            return candidates;
        var ways = transform switch
        {
            Dft => Complex(transform.Size, site),
            RealDft or InverseRealDft => Real(transform, site),
            _ => Cosine(transform, site),
        };
        candidates.AddRange(ways);
        candidates.AddRange(breadth < EveryRule ? [] : FromTheBook(transform, site));
        return candidates;
    }

    private static Candidate Fitted(Formula formula, Site site) => parts => parts.Fit(formula, site);

    /// <summary>The cost model fills in their parts, or the search would never end.</summary>
    private IEnumerable<Candidate> FromTheBook(Transform transform, Site site)
    {
        var estimates = new Planner(target);
        return RuleBook.All.Where(rule => rule.KeepsAccuracy).SelectMany(rule => rule.Rewrite(transform).Take(3)).Select<Formula, Candidate>(formula => _ => estimates.Fit(formula, site));
    }

    /// <summary>Runs a way to do a transform on a few of its site's columns at a time, if all of them together overflow the cache.</summary>
    private IEnumerable<Candidate> InStrips(Transform transform, Site site, Func<Site, IEnumerable<Candidate>> ways) =>
        smooth.StripWidths(transform.Size, site.Inner).SelectMany(width => width == site.Inner
            ? ways(site)
            : ways(new(1, width)).Select<Candidate, Candidate>(way => parts => new StripsTag(way(parts), width)));

    private IEnumerable<Candidate> Complex(int n, Site site) => InStrips(new Dft(n), site, strip =>
        Integers.LargestPrimeFactor(n) > Lowerer.LargestKernel ? WithLargePrime(n, strip)
        : n >= SmallestByRader && Integers.IsPrime(n) ? [Fitted(Rader.Of(n), strip)]
        : smooth.Complex(n, strip.Inner, site.Inner).Select<Formula, Candidate>(formula => _ => formula));

    private IEnumerable<Candidate> WithLargePrime(int n, Site site)
    {
        int prime = Integers.LargestPrimeFactor(n), rest = n / prime;

        // Rader's convolution must not itself be a convolution: each level doubles the work and adds to the error.
        if (rest == 1 && Integers.LargestPrimeFactor(n - 1) <= Lowerer.LargestKernel)
            yield return Fitted(Rader.Of(n), site);
        if (rest > 1)
        {
            yield return Fitted(DecimationInTime.Of(rest, prime), site);
            yield return Fitted(VectorForm.Of(rest, prime), site);
        }
        foreach (int m in Bluestein.PaddedSizes(n).OrderBy(m => m * Radices.WorkOf(m, target)).Take(rest == 1 ? breadth : (breadth + 1) / 2))
            yield return Fitted(Bluestein.InPasses(n, m), site);
    }

    private IEnumerable<Candidate> Real(Transform transform, Site site) => InStrips(transform, site, strip =>
    {
        int n = transform.Size;
        var radices = Integers.ProperDivisors(n).FindAll(r => r <= Lowerer.LargestKernel && r % 2 == n % 2);
        if (radices.Count == 0)
            return n <= Lowerer.LargestKernel ? [] : [Fitted(RealByComplex.Of(transform), strip)];

        // An odd radix transforms one signal too many.
        double Work(int r) => (Radices.WorkOf(n / r, target) * ((r + 1) / 2 * 2.0 / r)) + Radices.Work(r, target);
        var ways = radices.OrderBy(Work).Take(breadth).SelectMany(r => RealByRadix(transform, r, strip));

        // An odd unpairs writes its middle signal twice. In a pass of its own both writes fall to one thread, so the same one always wins.
        return threads == 1 || transform is RealDft || n % 2 == 0
            ? ways
            : ways.Select<Candidate, Candidate>(way => parts => way(parts).Map(step => step is Pairs ? OwnPass(step) : step));
    });

    private IEnumerable<Candidate> RealByRadix(Transform transform, int r, Site site)
    {
        int m = transform.Size / r, h = (r + 1) / 2;
        if (Integers.LargestPrimeFactor(m) > Lowerer.LargestKernel)
            return [Fitted(RealByPairs.Of(transform, r), site)];
        return smooth.Rows(h, m, site.Inner).Select<Formula, Candidate>(rows => _ => RealByPairs.Of(transform, r, transform is RealDft ? rows : Mirror.Of(rows)));
    }

    private IEnumerable<Candidate> Cosine(Transform transform, Site site) =>
        InStrips(transform, site, strip => CosineRules.Of(transform).Select(formula => Fitted(formula, strip)));
}
