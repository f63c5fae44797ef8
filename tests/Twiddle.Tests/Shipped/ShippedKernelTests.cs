using System.Numerics;
using System.Runtime.InteropServices;
using Twiddle.Formulas;
using Twiddle.Kernels;
using Twiddle.Lowering;
using Twiddle.Machines;
using Twiddle.Planning;
using Twiddle.Plans;
using Twiddle.Rules;
using Twiddle.Runtime;
using Twiddle.Shipped;

namespace Twiddle.Tests;

/// <summary>
/// The shipped kernels compute the formula, at every width that this processor has, and promotion changes no bit.
/// </summary>
public class ShippedKernelTests
{
    private static readonly int[] Lengths =
    [
        .. Enumerable.Range(1, 36), 45, 59, 64, 77, 87, 100, 118, 127, 256, 289, 360, 437, 899, 1000, 1001, 1009, 1088,
        4096,
    ];

    public static TheoryData<string, bool> Targets
    {
        get
        {
            var targets = new TheoryData<string, bool>();
            var machines = KnownMachines.All.Append(Machine.Wasm)
                .Where(machine => machine.Name != "host" && machine.VectorBits <= Machine.Host.VectorBits);
            foreach (var machine in machines)
            {
                bool isSupported = ShippedProgram.Supports(new(machine, sizeof(double)));
                foreach (bool isSingle in isSupported ? new[] { false, true } : [])
                    targets.Add(machine.Name, isSingle);
            }
            return targets;
        }
    }

    [Theory, MemberData(nameof(Targets))]
    public void AnyFormulaMatchesTheEvaluator(string machine, bool isSingle)
    {
        var engine = EngineFor(machine, isSingle);
        void Check(Formula formula)
        {
            var input = Vectors.Random(formula.Columns, formula.Rows);
            var planned = Planners.ForShippedKernels(engine.Target).Fit(formula, Site.Alone);
            var executable =
                Planning.Compiler.OnShippedKernels(planned, engine.Target, DataLayout.Complex, DataLayout.Complex);
            var actual = engine.Run(executable, input, formula.Rows);
            Vectors.AssertClose(formula.Evaluate(input), actual, 2e-14 * engine.Coarseness, formula, floor: 1);
            var inPlace = engine.Run(executable, input, formula.Rows, isInPlace: true, offset: 1);
            Assert.True(actual.SequenceEqual(inPlace), $"In place, {formula} differs.");
        }

        RandomFormulas.UpTo(96, depth: 4).Check(40 + machine.Length + (isSingle ? 2 : 0), Check);
        foreach (int n in Lengths.Where(n => n < 500))
        {
            Formula[] transforms =
            [
                Notation.F(n), Notation.Conj(Notation.F(n)), new RealDft(n), new InverseRealDft(n),
                new HartleyTransform(n), new Trigonometric(n % 2 == 0, 1 + n / 2 % 4, n + 1),
            ];
            Check(transforms[n % 2]);
            Check(transforms[2 + n / 2 % 4]);
            Check(Notation.Tensor(Notation.I(1 + n % 3), transforms[n % 6], Notation.I(n % 5 * 3 + 1)));
        }
        Check(Formula.Parse("parallel(I(70) ⊗ F(60), 3)"));
    }

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public void SpecialisingChangesNoBit(bool isSingle)
    {
        Skip.IfNot(Machine.Host.HasFma, "Needs fused multiply-add.");
        var target = isSingle ? Target.Of<float>() : Target.Of<double>();
        foreach (int n in Lengths)
        {
            var normalization = (Normalization)((n + n / 6) % 3);
            var problem = new Problem([n], new() { Normalization = normalization }, target) { IsOneOff = true };
            bool isInverse = n / 2 % 2 == 0 == isSingle;
            var third = n % 5 == 1 ? Kind.Hartley : Kind.Trigonometric(isSine: n % 3 == 0, 1 + n / 2 % 4);
            foreach (var kind in (Kind[])[Kind.Complex, Kind.Real, third])
                AssertKeepsBits(new(kind, problem, isInverse));
        }
    }

    [SkippableFact]
    public void ALengthIsPromotedOnlyOnceItHasBeenUsedEnough()
    {
        Skip.IfNot(Machine.Host.HasFma, "Needs fused multiply-add.");
        const int Length = 1320;
        var direction = new OneCall<double>(Kind.Complex, Normalization.Ortho, isInverse: true).For(Length, "data");
        Complex[] input = Vectors.Random(Length, 1), first = new Complex[Length], last = new Complex[Length];
        direction.Run<Complex, Complex>(input, first);
        for (long call = 0; call < KeptCode.CallsToRepay(Length) / 2 - 1; call++)
            _ = direction.Executable;
        Assert.False(SpinWait.SpinUntil(() => direction.Code.IsSettled, TimeSpan.FromSeconds(0.3)));
        for (long call = 0; call < KeptCode.CallsToRepay(Length); call++)
            _ = direction.Executable;
        Assert.True(SpinWait.SpinUntil(() => direction.Code.IsSettled, TimeSpan.FromMinutes(2)));
        direction.Run<Complex, Complex>(input, last);
        Assert.True(MemoryMarshal.AsBytes(first.AsSpan()).SequenceEqual(MemoryMarshal.AsBytes(last.AsSpan())));
    }

    [Fact]
    public void ComplexAndRealPlansNeedNoKernelGenerator()
    {
        var target = Target.Of<double>();
        foreach (int n in Enumerable.Range(17, 64).Concat([1009, 4093, 4094, 4095, 44100]))
        {
            var problem = new Problem([n], null, target) { IsOneOff = true };
            AssertNeedsNoInterpreter(new(Kind.Complex, problem, IsInverse: true));
            AssertNeedsNoInterpreter(new(Kind.Real, problem, IsInverse: n % 4 < 2));
        }
    }

    /// <summary>
    /// A stage that has no shipped kernel is still right, but is interpreted, which is many times slower.
    /// </summary>
    [SkippableTheory]
    [InlineData("wht", 2, 32, 4096)]
    [InlineData("mdct", 256, 260, 270)]
    [InlineData("hartley", 101, 167)]
    [InlineData("dct5", 64, 84, 113)]
    [InlineData("dct6", 64, 113)]
    [InlineData("dct8", 63, 112)]
    [InlineData("dst7", 83, 112)]
    public void OtherRealTransformsRunOnShippedKernelsAndKeepTheirBits(string name, params int[] lengths)
    {
        Skip.IfNot(Machine.Host.HasFma, "Needs fused multiply-add.");
        var kind = Kind.Named.Single(known => known.Name == name);
        foreach (var (n, isInverse) in from n in lengths from isInverse in (bool[])[false, true] select (n, isInverse))
        {
            var request = new Request(kind, new([n], null, Target.Of<double>()) { IsOneOff = true }, isInverse);
            AssertNeedsNoInterpreter(request, mayHaveLoneStages: true);
            AssertKeepsBits(request);
        }
    }

    [SkippableTheory]
    [InlineData(2, 24)]
    [InlineData(5, 3, 40)]
    public void TheMiddleBinsOfRealRowsKeepTheirBits(params int[] shape)
    {
        Skip.IfNot(Machine.Host.HasFma, "Needs fused multiply-add.");
        AssertKeepsBits(new(Kind.Real, new(shape, null, Target.Of<double>()) { IsOneOff = true }, IsInverse: false));
    }

    private static void AssertNeedsNoInterpreter(Request request, bool mayHaveLoneStages = false)
    {
        var target = request.Problem.Target;
        var formula = request.Plan();
        var fitter = new StageFitter(ShippedKernels.For(target)!, target, keepsBits: false);
        var (lowered, _) = Planning.Compiler.LowerForShippedKernels(
            formula, target, request.Source.Layout, request.Result.Layout, makesCalls: false);
        var program = fitter.Fit(lowered);
        program.ForEachStage((stage, _) => Assert.True(
            (mayHaveLoneStages && stage.Iterations == 1) || fitter.Match(stage) is not null,
            $"{stage.Kernel} in {formula}"));
    }

    private static void AssertKeepsBits(Request request)
    {
        var formula = request.Plan();
        var code = new KeptCode(
            formula, request.Source.Layout, request.Result.Layout, request.Problem.Target, isOneOff: true);
        var (before, after) = (code.Use(), code.Settle());
        Assert.NotSame(before, after);

        // Zeros and equal values are what show a zero with the wrong sign.
        double[] noise = Vectors.Reals(2 * formula.Columns, formula.Rows);
        double[] ones = Array.ConvertAll(noise, _ => 1.0);
        foreach (double[] values in (double[][])[noise, ones, Array.ConvertAll(noise, x => Math.Round(x * 1.2))])
        {
            bool isSame = BytesFrom(before, values, formula).SequenceEqual(BytesFrom(after, values, formula));
            Assert.True(isSame, $"{request.Key}, from {values[0]}: {formula}");
        }
    }

    private static Engine EngineFor(string machine, bool isSingle) =>
        new(new(KnownMachines.Find(machine) ?? Machine.Wasm, isSingle ? sizeof(float) : sizeof(double)));

    private static unsafe byte[] BytesFrom(Executable executable, double[] values, Formula formula)
    {
        var target = executable.Target;
        byte[] input = target.IsSingle
            ? [.. MemoryMarshal.AsBytes(Array.ConvertAll(values, value => (float)value).AsSpan())]
            : [.. MemoryMarshal.AsBytes(values.AsSpan())];
        byte[] output = new byte[2 * formula.Rows * target.ScalarBytes];
        fixed (byte* from = input, to = output)
            executable.Run(from, to, input.Length);
        return output;
    }
}
