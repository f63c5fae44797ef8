using System.Numerics;
using Twiddle.Formulas;
using Twiddle.Planning;
using Twiddle.Rules.Real;

namespace Twiddle.Tests;

/// <summary>Compiled code equals the reference evaluator, on every machine.</summary>
[Trait("Speed", "Quick")]
public class CompiledFormulaTests
{
    public static TheoryData<string> Machines => Engine.MachineNames;

    [Theory, MemberData(nameof(Machines))]
    public void RandomFormulasMatchTheEvaluator(string machine)
    {
        int count = 0;
        void CheckNext(Formula formula) => Check(Engine.Of(machine, isSingle: count++ % 2 == 0), formula);
        RandomFormulas.UpTo(96, depth: 4).Check(300 + machine.Length, CheckNext);
    }

    [Theory, MemberData(nameof(Machines))]
    public void RealRulesMatchTheDefinitions(string machine)
    {
        var random = new Random(machine.Length);
        for (int n = 1; n <= 50; n++)
        {
            foreach (var transform in RealTransforms(n))
            {
                Formula[] ways =
                [
                    transform, .. new RealByPairs().Rewrite(transform), .. new RealByComplex().Rewrite(transform),
                    .. new CosineRules().Rewrite(transform),
                ];
                var input = Vectors.Random(transform.Columns, n);
                foreach (var formula in ways)
                    Vectors.AssertClose(transform.Evaluate(input), formula.Evaluate(input), 1e-14, formula);
                if (n >= 10 && random.Next(5) != 0)
                    continue;
                var engine = Engine.Of(machine, isSingle: random.Next(2) == 0);
                var before = Notation.I(random.Next(1, 3));
                var way = ways[random.Next(ways.Length)];
                var after = Notation.I(random.Next(3) * 5 + 1);
                Check(engine, Notation.Tensor(before, way, after));
            }
        }
    }

    [Theory]
    [InlineData("kernel(F(256))")]
    [InlineData("kernel(F(131)) ⊗ I(3)")]
    [InlineData("F(61) ⊗ I(7)")]
    [InlineData("strips(F(96), 8) ⊗ I(21)")]
    [InlineData("I(3) ⊗ strips((F(4) ⊗ I(8)) * T(32,8) * (I(4) ⊗ F(8)) * L(32,4), 4) ⊗ I(9)")]
    [InlineData("parallel((F(16) ⊗ I(512)) * T(8192,512) * (I(16) ⊗ F(512)) * L(8192,16), 3)")]
    [InlineData("inverted(I(6) ⊗ F(4) ⊗ I(10))")]
    [InlineData("split(F(8) ⊗ F(12) ⊗ F(5))")]
    [InlineData("F(200)' * conj(F(200))")]
    [InlineData("kernel(I(2,5000) * F(5000) * I(5000,2))")]
    public void TagsAndLargeKernelsKeepTheMatrix(string text)
    {
        Check(new(Twiddle.Machines.Target.Of<double>()), Formula.Parse(text));
        Check(new(Twiddle.Machines.Target.Of<float>()), Formula.Parse(text));
    }

    [Fact]
    public void ALargeMatrixIsCutIntoKernels()
    {
        var random = new Random(1);
        Check(new(Twiddle.Machines.Target.Of<double>()), MatrixLiteral.Of(70, 131, (_, _) => random.Next(-3, 4)));
    }

    private static IEnumerable<Transform> RealTransforms(int n) =>
    [
        new RealDft(n), new InverseRealDft(n), new HartleyTransform(n),
        .. Enumerable.Range(n == 1 ? 2 : 1, n == 1 ? 3 : 4).Select(type => new Trigonometric(isSine: false, type, n)),
        .. Enumerable.Range(1, 4).Select(type => new Trigonometric(isSine: true, type, n)),
    ];

    private static void Check(Engine engine, Formula formula)
    {
        var input = Vectors.Random(formula.Columns, formula.Rows);
        var executable = engine.Compile(formula);
        var actual = engine.Run(executable, input, formula.Rows);
        double tolerance = 2e-14 * engine.Coarseness;
        Vectors.AssertClose(formula.Evaluate(input), actual, tolerance, $"{formula} on {engine.Target}", floor: 1);
        var inPlace = engine.Run(executable, input, formula.Rows, isInPlace: true, offset: 1);
        Assert.True(actual.SequenceEqual(inPlace), $"In place, {formula} differs.");
    }
}
