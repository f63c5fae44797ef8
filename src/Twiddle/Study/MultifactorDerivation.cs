using Twiddle.Rules;

namespace Twiddle.Study;

/// <summary>
/// Derives an algorithm with one pass for each factor as Johnson et al. 1989 do: split off one factor at a time, multiply out the
/// tensor products, and then gather the permutations or move them through the passes.
/// </summary>
internal static class MultifactorDerivation
{
    public static Derivation Of(MultifactorRule rule, int[] radices)
    {
        (Rule Rule, Func<int, int, Formula> Of) split = rule switch
        {
            GentlemanSande => (new DecimationInFrequency(), DecimationInFrequency.Of),
            Stockham => (new VectorForm(), VectorForm.Of),
            _ => (new DecimationInTime(), DecimationInTime.Of),
        };
        var steps = new List<DerivationStep>();
        var whole = F((int)Integers.ProductOf(radices));
        foreach (var (_, n, b) in Digit.Of(radices).SkipLast(1))
        {
            var step = new DerivationStep(split.Rule.Name, F(n * b), split.Of(n, b));
            steps.Add(step);
            whole = whole.Map(node => node.Equals(step.From) ? step.To : node);
        }

        Then(new TensorDistribution(), whole.Map(node => new TensorDistribution().Rewrite(node).FirstOrDefault(node)));
        if (rule is Pease or KornLambiotte)
            Then(new DigitReversalStep(), new CooleyTukey().Of(radices));
        Then(rule is CooleyTukey or GentlemanSande ? new DigitReversalStep() : new Commutation(), rule.Of(radices));
        return new(steps, whole);

        void Then(Rule identity, Formula result)
        {
            if (!result.Equals(whole))
                steps.Add(new(identity.Name, whole, result));
            whole = result;
        }
    }
}
