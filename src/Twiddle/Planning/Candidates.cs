using Twiddle.Lowering;
using Twiddle.Rules;
using Twiddle.Rules.Fitting;
using Twiddle.Rules.Real;

namespace Twiddle.Planning;

/// <summary>Lists the finished formulas worth comparing for a transform. The planner fills in their parts, so the search is dynamic programming.</summary>
internal sealed class Candidates(Planner planner)
{
    private Target Target => planner.Target;

    /// <summary>The complex numbers in a vector.</summary>
    private int Lanes => Math.Max(1, Target.Lanes / 2);

    public List<Formula> For(Transform transform, Site site)
    {
        List<Formula> candidates = transform.Size <= Lowerer.LargestKernel ? [transform] : [];
        if (transform.Size <= 4)
            return candidates;
        candidates.AddRange(transform switch
        {
            Dft => Complex(transform.Size, site),
            RealDft or InverseRealDft => Real(transform, site),
            _ => CosineRules.Of(transform).Take(planner.Breadth / 2).Select(formula => planner.Fit(formula, site)),
        });
        return candidates;
    }

    private IEnumerable<Formula> Complex(int n, Site site)
    {
        int prime = Integers.LargestPrimeFactor(n);
        if (prime > Lowerer.LargestKernel)
        {
            yield return planner.Fit(prime == n ? Rader.Of(n) : DecimationInTime.Of(n / prime, prime), site);
            foreach (int m in Bluestein.PaddedSizes(n).Take(planner.Breadth))
                yield return planner.Fit(Bluestein.Of(n, m), site);
            yield break;
        }
        foreach (int[] radices in Radices.Best(n, planner.Breadth, Target).FindAll(radices => radices.Length > 1))
            yield return site.Inner >= Lanes && site.Inner > 1 ? new Stockham().Of(radices) : RowPasses.SelfSorting(1, radices);
    }

    private IEnumerable<Formula> Real(Transform transform, Site site)
    {
        int n = transform.Size;
        var radices = Integers.ProperDivisors(n).FindAll(r => r <= 32 && r % 2 == n % 2);
        if (radices.Count == 0)
            return n <= Lowerer.LargestKernel ? [] : [planner.Fit(RealByComplex.Of(transform), site)];
        return radices.OrderBy(r => Math.Abs(r - 8)).Take(planner.Breadth).Select(r => planner.Fit(RealByPairs.Of(transform, r), site));
    }
}
