namespace Twiddle.Formulas;

/// <summary>Evaluates in exact scalars. Their terms pile up, so it suits small formulas only.</summary>
internal sealed class ExactEvaluator : Evaluator<Scalar>
{
    public override Scalar Constant(Scalar value) => value;

    public override Scalar Root(long order, long power) => Scalar.Root(order, power);

    public override Scalar Add(Scalar a, Scalar b) => a + b;

    public override Scalar Multiply(Scalar a, Scalar b) => a * b;
}
