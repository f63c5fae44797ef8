using System.Runtime.InteropServices;
using Twiddle.Backends.Interpreted;
using Twiddle.Lowering;
using Twiddle.Machines;
using Twiddle.Runtime;

namespace Twiddle.Tests;

/// <summary>The interpreter gives the bits of the compiled code, and runs vectors wider than any host's.</summary>
public class InterpreterTests
{
    private static readonly string[] Texts =
        ["F(67)", "F(32) ⊗ I(70)", "unpairs(3,5) * (I(2) ⊗ F(5))", "parallel(I(40) ⊗ (F(4) ⊗ F(8)) ⊗ I(4), 3)"];

    public static TheoryData<string> Machines => Engine.MachineNames;

    [Theory, MemberData(nameof(Machines))]
    public void GivesTheBitsOfTheCompiledCode(string machine)
    {
        int count = machine.Length;
        void Check(Formula formula)
        {
            var engine = Engine.Of(machine, isSingle: count++ % 2 == 0);
            var input = Vectors.Random(formula.Columns, count);
            long[] Bits(Executable executable)
            {
                var output = engine.Run(executable, input, formula.Rows, isInPlace: count % 3 == 0);
                return MemoryMarshal.Cast<System.Numerics.Complex, long>(output).ToArray();
            }
            long[] compiled = Bits(engine.Compile(formula));
            long[] interpreted = Bits(Interpret(formula, engine.Target));
            Assert.True(compiled.SequenceEqual(interpreted), $"{formula} on {engine.Target}");
        }

        RandomFormulas.UpTo(96, depth: 4).Check(10 + machine.Length, Check);
        Array.ForEach(Texts, text => Check(Formula.Parse(text)));
    }

    [Fact]
    public void RunsVectorsOfSixtyFourLanes()
    {
        var wide = Machine.Avx512 with { VectorBits = 64 * 64, Registers = 8, HasFma = false };
        var engine = new Engine(new(wide, sizeof(double)));
        var formula = Formula.Parse("F(8) ⊗ F(5) ⊗ I(70)");
        var input = Vectors.Random(formula.Columns, 1);
        var executable = Interpret(formula, engine.Target);
        Assert.Equal(64 * 64, executable.WidestVectorBits);
        Vectors.AssertClose(formula.Evaluate(input), engine.Run(executable, input, formula.Rows), 1e-14, formula);
    }

    private static Executable Interpret(Formula formula, Target target)
    {
        var routine = Planning.Compiler.Generate(formula, target, DataLayout.Complex, DataLayout.Complex);
        return new(routine, Interpreter.Load(routine));
    }
}
