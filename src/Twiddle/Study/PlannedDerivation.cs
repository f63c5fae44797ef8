using Twiddle.Planning;
using Twiddle.Rules;

namespace Twiddle.Study;

/// <summary>
/// The formula that a default plan runs on this machine. The planner keeps no record of its rules, so they are found again from
/// its result; whatever they leave undone is one last step, in the planner's name.
/// </summary>
internal static class PlannedDerivation
{
    public static Derivation Of(int length)
    {
        var plan = new Planner(Target.Of<double>()).Fit(F(length), Site.Alone);
        Formula[] leaves = [.. Leaves(plan)];
        var (steps, reached) = plan.Equals(F(length)) ? new([], plan) : leaves.OfType<Spectrum>().Any() ? ByConvolution(length, leaves) : ByPasses(length, leaves);
        return new(reached.Equals(plan) ? steps : [.. steps, new("planner", reached, plan)], plan);
    }

    private static IEnumerable<Formula> Leaves(Formula formula) => formula.Operands.Length == 0 ? [formula] : formula.Operands.SelectMany(Leaves);

    private static Derivation ByPasses(int length, Formula[] leaves)
    {
        int[] radices = [.. leaves.OfType<Dft>().Select(pass => pass.Size)];
        MultifactorRule rule = leaves.OfType<DigitReversal>().Any() ? new CooleyTukey() : new StockhamVariant();
        return Integers.ProductOf(radices) == length ? MultifactorDerivation.Of(rule, radices) : new([], F(length));
    }

    private static Derivation ByConvolution(int length, Formula[] leaves)
    {
        int prime = Integers.LargestPrimeFactor(length);
        (Rule Rule, Formula Outline) first =
            leaves.OfType<ChirpSpectrum>().FirstOrDefault(filter => filter.Arguments[0] == length) is { } chirp ? (new Bluestein(), Bluestein.Of(length, chirp.Rows))
            : prime == length ? (new Rader(), Rader.Of(length))
            : (new DecimationInTime(), DecimationInTime.Of(length / prime, prime));
        return new([new(first.Rule.Name, F(length), first.Outline)], first.Outline);
    }
}
