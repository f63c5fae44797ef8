using Twiddle.Formulas;
using Twiddle.Lowering;
using Twiddle.Planning;
using Twiddle.Runtime;
using Twiddle.Tests.Signals;
using static Twiddle.Formulas.Notation;
using static Twiddle.Testing.Scipy;

namespace Twiddle.Tests;

/// <summary>Stores that square and add, against the reference evaluator on the linear part of each formula.</summary>
public sealed class StoreOperatorTests
{
    private static readonly string[] Linear =
    [
        "F(64)", "conj(F(30))", "scale(12,3) * F(12)", "rdft(64) * re(64)", "rdft(15) * re(15)", "L(12,3)", "I(20,12)",
        "F(37)",
    ];

    private static readonly string[] GivingReals =
    [
        "irdft(64)", "I(40,45) * irdft(45)", "unpack(24) * conj(F(24))", "unpack(12) * bar(12) * F(12)",
        "scale(8,3) * re(8)", "L(20,2) * unpack(10) * F(10)",
    ];

    public static TheoryData<string> Machines => Engine.MachineNames;

    [Theory, MemberData(nameof(Machines))]
    public void CompiledCodeEqualsTheDefinition(string machine)
    {
        var engine = Engine.Of(machine, isSingle: machine.Length % 2 == 0);
        foreach (var job in Jobs())
        {
            var code = engine.Compile(job.Formula, DataLayout.Complex, DataLayout.Real);
            AssertClose(job.Expected, job.Run(engine, code), 2e-15 * engine.Coarseness, $"{job.Formula}");
        }
    }

    [Fact]
    public void TheShippedKernelsGiveTheBitsOfTheirSpecialisedCode()
    {
        var engine = new Engine(Twiddle.Machines.Target.Of<double>());
        foreach (var job in Jobs())
        {
            var planned = Planners.ForShippedKernels(engine.Target).Fit(job.Formula, Twiddle.Rules.Site.Alone);
            var code = new KeptCode(planned, DataLayout.Complex, DataLayout.Real, engine.Target, isOneOff: true);
            double[] shipped = job.Run(engine, code.Use());
            AssertClose(job.Expected, shipped, 2e-15, $"{job.Formula}");
            Assert.Equal(shipped, job.Run(engine, code.Settle()));
        }
    }

    [Fact]
    public void TheyCostNoPass()
    {
        var target = Twiddle.Machines.Target.Of<float>();
        var bins = new Planner(target).Complete(Formula.Parse("rdft(400)"));
        var sums = new Accumulation(0, bins.Rows) * new SquaredMagnitude(bins.Rows) * bins;
        Assert.Equal(
            Lowerer.Lower(bins, target, DataLayout.Real, DataLayout.Complex).Steps.Count,
            Lowerer.Lower(sums, target, DataLayout.Real, DataLayout.Real).Steps.Count);
    }

    [Fact]
    public void NoFactorIsMovedInFrontOfThem() => Assert.Throws<InvalidOperationException>(() =>
        Engine.Of("scalar", isSingle: false).Compile(Scale(4, 3) * new SquaredMagnitude(4), output: DataLayout.Real));

    private static IEnumerable<Job> Jobs()
    {
        var random = new Random(1);
        foreach (string text in Linear.Concat(GivingReals))
        {
            var linear = Formula.Parse(text);
            int n = linear.Rows;
            double[] input = random.Noise(2 * linear.Columns), sums = random.Noise(n), weights = random.Noise(n);
            var values = linear.Evaluate(input.Pairs());
            Job Of(Formula formula, Func<int, double> entry) =>
                new(formula, [input, sums, weights], [.. Enumerable.Range(0, n).Select(entry)]);
            double Power(int i) => Math.Pow(values[i].Magnitude, 2);

            Formula plus = new Accumulation(0, n), squares = new SquaredMagnitude(n);
            var weighted = new OperandDiagonal(1, n, isReal: true);
            if (Linear.Contains(text))
            {
                yield return Of(squares * linear, Power);
                yield return Of(plus * squares * linear, i => sums[i] + Power(i));
                continue;
            }
            yield return Of(plus * weighted * linear, i => sums[i] + weights[i] * values[i].Real);
            yield return Of(plus * squares * weighted * linear, i => sums[i] + weights[i] * weights[i] * Power(i));
        }
    }

    private sealed record Job(Formula Formula, double[][] Arrays, double[] Expected)
    {
        public double[] Run(Engine engine, Executable code) =>
            engine.RunOnScalars(code, Arrays, Expected.Length, [.. Expected.Select(_ => double.NaN)]);
    }
}
