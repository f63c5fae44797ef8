using System.Numerics;
using System.Runtime.InteropServices;
using Twiddle.Formulas;
using Twiddle.Jobs;
using Twiddle.Lowering;
using Twiddle.Planning;
using Twiddle.Rules;

namespace Twiddle.Tests.Convolutions;

/// <summary>Which rule wins depends on the machine, so every proposal for a convolution is tested.</summary>
public sealed class ConvolutionRuleTests
{
    private static readonly int[] Lengths = [32, 90, 128, 384, 640, 1024, 2304, 3584, 7680, 147456];

    public static TheoryData<string> Machines => Engine.MachineNames;

    [Theory, MemberData(nameof(Machines))]
    public void EachRuleEqualsTheDefinitionAtEveryWidth(string machine)
    {
        var rules = new HashSet<string>();
        foreach (var (number, length) in Lengths.Index())
        {
            // Each length takes one of the four kinds.
            var block = new PaddedBlock(length, IsComplex: number % 2 == 0);
            var engine = Engine.Of(machine, isSingle: number / 2 % 2 == 0);
            var planner = new Planner(engine.Target);
            var proposals = planner.Proposals(block.Kind.Of(block.Points), Site.Alone);
            foreach (var proposal in proposals.DistinctBy(proposal => proposal.Steps[0].Rule))
            {
                rules.Add(proposal.Steps[0].Rule!.Name);
                Check(engine, block, planner.Finish(proposal, Site.Alone).Formula);
            }
        }
        Assert.Equal(Engine.Of(machine, isSingle: false).Target.Lanes == 1 ? 2 : 3, rules.Count);
    }

    [Fact]
    public void TheLastPassDownTheProductAndTheFirstPassUpAreOneStage()
    {
        var target = Engine.Of("sse2", isSingle: true).Target;
        var context = new Planner(target).Context;
        var transform = ConvolutionKind.ModuloI.Of(8 * 8 * 8);
        var formula = new TreePasses().Propose(transform, Site.Alone, context).Single().Formula;
        var operands = new List<int>();
        Lowerer.Lower(Hoisting.OfCallersTaps(formula, target).Runs, target, DataLayout.Complex, DataLayout.Complex)
            .ForEachStage((stage, _) => operands.Add(stage.OperandFactors().Count));
        Assert.Equal([0, 0, 8, 0, 0], operands);
    }

    [Fact]
    public void TheTextOfAConvolutionMeansItsDefinition()
    {
        Complex[] x = [1, 2, 3];
        Vectors.AssertClose([31, 12, 23], Formula.Parse("conv(diag(1, 10, 0))").Evaluate(x), 1e-15, "circular");
        Vectors.AssertClose([-29, 12, 23], Formula.Parse("conv(diag(1, 10, 0), 2)").Evaluate(x), 1e-15, "negacyclic");
    }

    [Fact]
    public void EffortAndWisdomReachJobs()
    {
        double[] signal = Vectors.Reals(3000, seed: 1), taps = signal[..300], result = new double[3299];
        var wisdom = new Wisdom();
        var options =
            new ConvolutionOptions { Method = ConvolutionMethod.Fft, Effort = Effort.Measure, Wisdom = wisdom };
        Convolution.Linear(signal, taps, result, options);
        Welch.Estimate(signal, new() { Effort = Effort.Measure, Wisdom = wisdom });
        Stft.Forward(signal, new() { Effort = Effort.Measure, Wisdom = wisdom });
        Assert.Equal(3, wisdom.Count);

        using var folder = new TemporaryFolder();
        wisdom.Save(folder.PathOf("jobs.wisdom"));
        var stored = Wisdom.Load(folder.PathOf("jobs.wisdom"));
        double[] again = new double[result.Length], direct = new double[result.Length];
        Convolution.Linear(signal, taps, again, options with { Wisdom = stored });
        Convolution.Linear(signal, taps, direct, new() { Method = ConvolutionMethod.Direct });
        Assert.True(stored.WasUsed);
        Assert.Equal(result, again);
        Vectors.AssertClose(direct.Widen(), result.Widen(), 1e-14, "with wisdom");
    }

    private static void Check(Engine engine, PaddedBlock block, Formula planned)
    {
        var (length, isComplex) = block;
        var layout = isComplex ? DataLayout.Complex : DataLayout.Real;
        int scalars = length * layout.ScalarsPerElement;
        var (runs, makesResponse) = Hoisting.OfCallersTaps(planned, engine.Target);
        var responseLayout = new BlockResponse(block, makesResponse!).GivesReals ? DataLayout.Real : DataLayout.Complex;
        var load = engine.Compile(block.OnFilled(makesResponse!), layout, responseLayout);
        var convolve = engine.Compile(block.OnFilled(block.Unpacked * runs), layout, layout);
        double[] signal = Vectors.Reals(scalars, seed: 1), taps = Vectors.Reals(scalars, seed: 2);
        double[] result = engine.RunOnScalars(convolve, [signal, engine.RunOnScalars(load, [taps], scalars)], scalars);

        Complex[] Samples(double[] parts) =>
            isComplex ? MemoryMarshal.Cast<double, Complex>(parts).ToArray() : parts.Widen();
        Complex[] x = Samples(signal), h = Samples(taps), y = Samples(result);
        double wrapSign = isComplex ? 1 : -1;

        // Summed by halves, since a running sum of so many terms rounds worse than the transforms do.
        Complex Terms(int k, int j, int count) => count == 1
            ? h[j] * (j <= k ? x[k - j] : wrapSign * x[k - j + length])
            : Terms(k, j, count / 2) + Terms(k, j + count / 2, count - count / 2);
        Complex Output(int k) => Terms(k, 0, length);

        // An odd step visits every lane.
        int[] places = [.. Enumerable.Range(0, 100).Select(i => i * (length / 100 | 1) % length), length - 1];
        Vectors.AssertClose(
            Array.ConvertAll(places, Output),
            Array.ConvertAll(places, k => y[k]),
            (engine.Target.IsSingle ? 1e-15 : 1e-14) * engine.Coarseness,
            $"{length} {(isComplex ? "complex" : "real")} samples on {engine.Target}: {planned}");
    }
}
