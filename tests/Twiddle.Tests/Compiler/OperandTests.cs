using System.Numerics;
using System.Runtime.InteropServices;
using Twiddle.Formulas;
using Twiddle.Lowering;
using Twiddle.Planning;
using Twiddle.Runtime;
using static Twiddle.Formulas.Notation;

namespace Twiddle.Tests;

/// <summary>Diagonals that arrive at run time.</summary>
public class OperandTests
{
    public static TheoryData<string> Machines => Engine.MachineNames;

    [Theory, MemberData(nameof(Machines))]
    public void RandomFormulasWithOperandsMatchTheEvaluator(string machine)
    {
        var random = new Random(machine.Length);
        RandomFormulas.UpTo(96, depth: 3).Check(80 + machine.Length, formula =>
        {
            int count = 0;
            Formula Next(int size) =>
                count < OperandDiagonal.MostOperands
                    ? new OperandDiagonal(count++, size, random.Next(3) == 0)
                    : I(size);
            var inside = formula.Map(node => node is Diagonal and not OperandDiagonal ? Next(node.Rows) : node);
            var whole = random.Next(2) == 0 ? Next(formula.Rows) * inside : inside * Next(formula.Columns);
            var engine = Engine.Of(machine, isSingle: random.Next(2) == 0);
            Check(engine, engine.Compile(whole), whole, DataLayout.Complex, DataLayout.Complex);
        });
    }

    [Theory, MemberData(nameof(Machines))]
    public void WindowsAndFiltersRoundRealTransformsMatchTheEvaluator(string machine)
    {
        foreach (int n in (int[])[1, 2, 15, 32, 90, 105, 256])
        {
            var engine = Engine.Of(machine, isSingle: n % 3 != 0);
            int shorter = n - n / 3;
            var windowed = new RealDft(n) * I(n, shorter) * new OperandDiagonal(0, shorter, isReal: true);
            var response = Conj(new OperandDiagonal(1, n / 2 + 1));
            var filtered = new OperandDiagonal(2, n, isReal: true) * new InverseRealDft(n) * response * windowed;
            Check(engine, engine.Compile(windowed, DataLayout.Real), windowed, DataLayout.Real, DataLayout.Complex);
            var executable = engine.Compile(filtered, DataLayout.Real, DataLayout.Real);
            Check(engine, executable, filtered, DataLayout.Real, DataLayout.Real);
        }
    }

    [Fact]
    public void OperandsCostNoPassOfTheirOwn()
    {
        int Stages(Formula formula)
        {
            var target = Twiddle.Machines.Target.Of<float>();
            int stages = 0;
            var planned = new Planner(target).Complete(formula);
            Lowerer.Lower(planned, target, DataLayout.Real, DataLayout.Real).ForEachStage((_, _) => stages++);
            return stages;
        }

        Formula there = new RealDft(1024), back = new InverseRealDft(1024);
        Formula window = new OperandDiagonal(0, 1024, isReal: true);
        Assert.Equal(Stages(back * there), Stages(window * back * new OperandDiagonal(1, 513) * there * window));
    }

    [Fact]
    public void ACompiledFormulaConvolvesWithWhateverItIsGiven()
    {
        const int N = 360;
        const string Filter = "parallel(scale(360,1/360) * conj(F(360)) * operand(0,360) * F(360), 2)";
        var compiled = Formula.Parse(Filter).Compile<double>();
        Complex[] signal = Vectors.Random(N, seed: 1), output = new Complex[N];
        foreach (int seed in (int[])[2, 3])
        {
            var taps = Vectors.Random(N, seed);
            compiled.Apply(signal, output, F(N).Evaluate(taps));
            Complex Sum(int k) =>
                Enumerable.Range(0, N).Aggregate(Complex.Zero, (sum, j) => sum + signal[j] * taps[(k - j + N) % N]);
            var expected = Enumerable.Range(0, N).Select(Sum);
            Vectors.AssertClose([.. expected], output, 5e-15);
        }
    }

    [Fact]
    public void WrongOperandsAreRefusedBeforeAnythingIsWritten()
    {
        var formula = Formula.Parse("operand(1,4) * I(4,8) * F(8) * operand(0,8)");
        var compiled = formula.Compile<float>();
        ComplexF[] input = new ComplexF[8], data = [.. Enumerable.Repeat(new ComplexF(7, 7), 8)];
        Assert.Equal([8, 4], formula.ListOperandLengths());
        Assert.Equal(formula, Formula.Parse(formula.ToString()));
        AssertRefused("operands", () => compiled.Apply(input, data.AsSpan(0, 4)));
        AssertRefused("takes 2", () => compiled.Apply(input, data.AsSpan(0, 4), input));
        AssertRefused("needs 4", () => compiled.Apply(input, data.AsSpan(0, 4), input, input));
        AssertRefused("overlaps", () => compiled.Apply(input, data.AsSpan(0, 4), input, data.AsMemory(3, 4)));
        Assert.All(data, value => Assert.Equal(new(7, 7), value));
        Assert.Throws<ArgumentException>(() => formula.Evaluate(new Complex[8]));
        var withGap = Formula.Parse("operand(1,4)");
        AssertRefused("no operand 0", () => withGap.Compile<double>());
        var ofTwoSizes = Formula.Parse("operand(0,4) ⊕ operand(0,2)");
        AssertRefused("one size", () => ofTwoSizes.Compile<double>());
        Assert.Throws<FormulaFormatException>(() => Formula.Parse("operand(16,4)"));
        Assert.Throws<FormulaFormatException>(() => Formula.Parse("rowsums(operand(0,4))"));
        var withOperand = Formula.Parse("F(8) * operand(0,8)");
        Assert.Throws<ArgumentException>(() => Fft.Plan<double>(8, new() { Formula = withOperand }));
    }

    [Theory]
    [InlineData("operand(0,8) * operand(1,8) * T(8,2)", "T(8,2) * operand(1,8) * operand(0,8)", true)]
    [InlineData("(F(6) * operand(0,6))'", "operand(0,6) * F(6)", true)]
    [InlineData("conj(F(6) * conj(operand(0,6)))", "conj(F(6)) * operand(0,6)", true)]
    [InlineData("rdft(8) * operand(0,8)", "I(5,8) * F(8) * re(8) * operand(0,8)", true)]
    [InlineData("rdft(8) * operand(0,8)", "I(5,8) * F(8) * operand(0,8) * re(8)", false)]
    [InlineData("operand(0,6)", "conj(operand(0,6))", false)]
    [InlineData("operand(0,6)", "operand(1,6)", false)]
    [InlineData("F(6) * operand(0,6)", "operand(0,6) * F(6)", false)]
    public void FormulasAreEquivalentOnlyIfTheyAreSoForEveryOperand(string left, string right, bool isEquivalent) =>
        Assert.Equal(isEquivalent, Formula.Parse(left).Verify(Formula.Parse(right)).IsEquivalent);

    private static void AssertRefused(string cause, Action call) =>
        Assert.Contains(cause, Assert.Throws<ArgumentException>(call).Message);

    private static void Check(
        Engine engine, Executable executable, Formula formula, DataLayout input, DataLayout output)
    {
        var operands = OperandDiagonal.ListOf(formula);
        static double[] ScalarsFor(OperandDiagonal operand) =>
            Vectors.Reals(operand.Rows * (operand.IsReal ? 1 : 2), seed: operand.Number + 1);
        double[][] values = [.. operands.Select(ScalarsFor)];
        double[] source = Vectors.Reals(formula.Columns * input.ScalarsPerElement, seed: 0);
        int scalars = formula.Rows * output.ScalarsPerElement;
        double[] actual = engine.RunOnScalars(executable, [source, .. values], scalars);
        ReadOnlyMemory<Complex>[] entries =
            [.. operands.Select(operand => Numbers(values[operand.Number], operand.IsReal))];
        var expected = formula.Evaluate(Numbers(source, input == DataLayout.Real), entries);
        var numbers = Numbers(actual, output == DataLayout.Real);
        Vectors.AssertClose(expected, numbers, 2e-14 * engine.Coarseness, $"{formula} on {engine.Target}", floor: 0.1);
    }

    private static Complex[] Numbers(double[] scalars, bool isReal) =>
        isReal ? scalars.Widen() : MemoryMarshal.Cast<double, Complex>(scalars).ToArray();
}
