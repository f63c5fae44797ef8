namespace Twiddle.Rules;

/// <summary>
/// Winograd's nested algorithm (1978): the prime-factor algorithm with each module in the form C · D · A, regrouped so
/// that all multiplications fall into one diagonal. F(rs) = crt(r,s)' · (Cr ⊗ Cs) · (Dr ⊗ Ds) · (Ar ⊗ As) · good(r,s).
/// </summary>
internal sealed class Winograd : BreakdownRule
{
    public const int MostMultiplications = 1 << 20;

    public override string Name => "winograd";

    public override bool KeepsAccuracy => false;

    public override IEnumerable<Formula> Expand(Dft dft)
    {
        var axes = CyclotomicAxis.Of(dft.Size);
        if (dft.Size < 3 || Array.Exists(axes, axis => axis.Length > NestedConvolution.LongestLength))
            return [];
        var modules = Array.ConvertAll(axes, axis => PrimePowerForm.Of(axis.Prime, axis.Length));
        if (Integers.ProductOf(modules.Select(module => module.Multiplications)) > MostMultiplications)
            return [];

        Formula Nest(Func<BilinearForm, Formula> additions) => TensorOrder.ByDynamicProgramming(
            Array.ConvertAll(modules, module => StraightLine.WhereSmall(additions(module))));
        var constants = Tensor(modules.Select(module => module.Constants));
        var form = new BilinearForm(Nest(module => module.After), constants, Nest(module => module.Before));
        if (axes.Length == 1)
            return [form.ToFormula()];
        int[] sizes = Array.ConvertAll(axes, axis => axis.Length);
        return [CoprimePermutation.Remainders(sizes).Inverse * form.ToFormula() * CoprimePermutation.Good(sizes)];
    }
}
