using Twiddle.Backends.Interpreted;
using Twiddle.Backends.Net;
using Twiddle.Backends.X86;
using Twiddle.Code;
using Twiddle.Formulas;
using Twiddle.Lowering;
using Twiddle.Machines;
using Twiddle.Runtime;
using static Twiddle.Code.Operation;

namespace Twiddle.Tests;

/// <summary>
/// Machine code gives the bits of the other back ends. It runs in the emulator under both conventions, and on the
/// processor where that has the instructions, which checks the emulator too.
/// </summary>
public class EncodingTests
{
    private static readonly string[] Texts =
    [
        "F(8)", "F(16)", "F(32)", "F(64)", "F(128)", "F(256)", "F(1024)", "F(360)", "F(67)", "F(134)", "I(5) ⊗ F(16)",
        "F(32) ⊗ I(7)", "unpairs(3,5) * (I(2) ⊗ F(5))", "rdft(128)", "irdft(90)", "dct(2,64)",
        "conj(F(48)) * operand(1,48) * F(48) * operand(0,48)",
        "parallel(I(5) ⊗ (F(4) ⊗ F(8)) ⊗ I(4), 3) * parallel(I(10) ⊗ strips(F(8), 4) ⊗ I(8), 2)",
    ];

    public static TheoryData<string, bool> Targets { get; } =
        new() { { "avx2", false }, { "avx2", true }, { "avx512", false }, { "avx512", true } };

    [SkippableTheory, MemberData(nameof(Targets))]
    public void FormulasGiveTheBitsOfTheIl(string machine, bool isSingle)
    {
        var engine = EngineOf(machine, isSingle);
        void Check(Formula formula)
        {
            var layout = DataLayout.Complex;
            var routine = Planning.Compiler.Generate(formula, engine.Target, layout, layout);
            var il = new Executable(routine, IlBackend.Compile(routine, SoftwareAvx512.StandIn));
            AssertSameBits(engine, routine, il, 2 * formula.Columns, 2 * formula.Rows, $"{formula}");
        }

        Array.ForEach(Texts, text => Check(Formula.Parse(text)));
        RandomFormulas.UpTo(96, depth: 4).Check(isSingle ? 30 : 31, Check);
    }

    /// <summary>The allocator makes some of these arrangements so seldom that no formula could be trusted to.</summary>
    [SkippableTheory, MemberData(nameof(Targets))]
    public void EveryOperationTakesItsOperandsFromAnywhere(string machine, bool isSingle)
    {
        var engine = EngineOf(machine, isSingle);
        var target = engine.Target;
        var random = new Random(1);
        var blocks = new List<Statement>();
        int[] registers = [.. Enumerable.Range(0, target.Machine.Registers - 1)];
        foreach (var operation in Operations(target, random))
        {
            foreach (var operands in Arrangements(operation.Operands, target, random))
            {
                // The result goes over each operand in turn, and then to a register of its own.
                for (int result = 0; result <= operands.Length; result++)
                {
                    random.Shuffle(registers);
                    var output = new Address(1, blocks.Count * target.Lanes);
                    blocks.Add(BlockOf(operation, operands, registers, registers[result], output));
                }
            }
        }
        Cursor[] cursors = [new(Region.Input, 0, []), new(Region.Output, 0, [])];
        var routine = RoutineOf(target, new Sweep("", cursors, [.. blocks]));
        var interpreted = new Executable(routine, Interpreter.Load(routine));
        AssertSameBits(engine, routine, interpreted, 4 * target.Lanes, blocks.Count * target.Lanes, "an operation");
    }

    /// <summary>Each pointer starts far from the arrays, and comes back by its offsets, strides or steps.</summary>
    [SkippableTheory, MemberData(nameof(Targets))]
    public void PointersMayBeManyAndFar(string machine, bool isSingle)
    {
        const int Pairs = 12, Repeats = 3;
        const long Far = 1L << 33;
        var engine = EngineOf(machine, isSingle);
        int width = engine.Target.Lanes;
        var cursors = new List<Cursor> { new(Region.Indices, 0, [0]) };
        var moves = new List<Instruction>();
        for (int i = 0; i < Pairs; i++)
        {
            long away = i % 2 * Far;
            var index = i % 4 < 2 ? null : new Address(0, 0);
            cursors.Add(new(Region.Input, i - away, [1]));
            cursors.Add(new(Region.Output, i * 2 * Repeats * width + away, [Repeats * width]));
            moves.Add(new(0, new(Load, width) { Address = new(2 * i + 1, away, index), Count = width }));
            moves.Add(StoreOf(0, width, new(2 * i + 2, -away)));
        }
        Advance By(long step) => new([0, .. Enumerable.Repeat(step, 2 * Pairs)]);
        var copying = new Loop(Repeats, [new Block([.. moves]), By(width)]);
        Statement[] body = [new Loop(2, [By(Far)]), By(-2 * Far), copying];
        var routine = RoutineOf(engine.Target, new Rounds([2], [new Sweep("", [.. cursors], body)], Processors: 1));
        var il = new Executable(routine, IlBackend.Compile(routine, SoftwareAvx512.StandIn));
        AssertSameBits(engine, routine, il, 10 * width + Pairs, 2 * Pairs * Repeats * width, "many streams");
    }

    private static Engine EngineOf(string machine, bool isSingle) =>
        new(new(KnownMachines.Find(machine)!, isSingle ? sizeof(float) : sizeof(double)));

    private static Routine RoutineOf(Target target, Statement body) =>
        new(target, [body], new(0, 0, 0, CanOverwriteInput: false, Region.Output), [], [3]);

    private static void AssertSameBits(
        Engine engine, Routine routine, Executable reference, int inputScalars, int outputScalars, string name)
    {
        var random = new Random(inputScalars);
        double[] Noise() => [.. Enumerable.Range(0, inputScalars).Select(_ => random.NextDouble() - 0.5)];
        double[][] arrays = [Noise(), Noise(), Noise()];
        long[] Bits(Executable executable) =>
            Array.ConvertAll(engine.RunOnScalars(executable, arrays, outputScalars), BitConverter.DoubleToInt64Bits);
        long[] expected = Bits(reference);
        void Check(Executable executable, string way) =>
            Assert.True(expected.SequenceEqual(Bits(executable)), $"{name} differs {way}.");

        Check(Emulator.Load(routine, isWindows: false), "when emulated for System V");
        Check(Emulator.Load(routine, isWindows: true), "when emulated for Windows");
        if (MachineCode.Serves(routine.Target))
            Check(new(routine, MachineCode.Load(routine)!), "on the processor");
    }

    /// <summary>Every operation at every width. Its operands only give their widths.</summary>
    private static IEnumerable<Expression> Operations(Target target, Random random)
    {
        int granule = target.GranuleLanes;
        foreach (int width in ((int[])[1, granule, 2 * granule, 4 * granule]).Where(width => width <= target.Lanes))
        {
            Expression Of(Operation operation, int operands, int resultWidth = 0) => new(
                operation,
                resultWidth == 0 ? width : resultWidth,
                [.. Enumerable.Repeat(Expression.Register(0, width), operands)]);
            Expression Picking(int operands, Func<int, int> source) =>
                new(Shuffle, width, Of(Shuffle, operands).Operands) { SourceLanes = [.. Lanes(width).Select(source)] };

            foreach (var operation in (Operation[])[Add, Subtract, Multiply])
                yield return Of(operation, 2);
            foreach (var operation in (Operation[])[MultiplyAdd, MultiplySubtract, NegatedMultiplyAdd])
                yield return Of(operation, 3);
            if (width == 1)
                continue;
            yield return new(Broadcast, width) { Address = new(0, 1), Count = 1 };
            yield return Of(AlternatingMultiplyAdd, 3);
            if (!target.Machine.HasAvx512)
                yield return Of(AlternatingAdd, 2);
            if (width < target.Lanes)
                yield return Of(Concatenate, 2, 2 * width);

            int Zipped(int lane) => lane % 2 * width + lane / granule * granule + lane % granule / 2;
            yield return Picking(1, lane => lane & ~1);
            yield return Picking(1, lane => lane | 1);
            yield return Picking(1, lane => lane ^ 1);
            yield return Picking(2, Zipped);
            yield return Picking(2, lane => Zipped(lane) + granule / 2);
            yield return Picking(2, lane => 2 * (lane % granule) / granule * width + (lane ^ 1));
            if (width == granule)
                continue;
            yield return Of(LowerHalf, 1, width / 2);
            yield return Of(UpperHalf, 1, width / 2);
            yield return Picking(1, lane => lane ^ granule);
            yield return Picking(1, lane => width - 1 - lane);
            yield return Picking(2, lane => lane + width / 2);
            yield return Picking(2, lane => (lane + 3 * width / 2) % (2 * width));
            if (width == 4 * granule)
                yield return Picking(2, _ => random.Next(2 * width));
        }
    }

    /// <summary>Operands in their own registers, in one, or with each in turn in memory of each kind.</summary>
    private static IEnumerable<Expression[]> Arrangements(Expression[] operands, Target target, Random random)
    {
        int width = operands.Length == 0 ? 1 : operands[0].Width;
        Expression[] apart = [.. Lanes(operands.Length).Select(number => Expression.Register(number, width))];
        yield return apart;
        yield return operands;
        for (int i = 0; i < operands.Length; i++)
        {
            Expression[] With(Expression operand) => [.. apart[..i], operand, .. apart[(i + 1)..]];
            yield return With(new(Constant, width) { Values = [.. Lanes(width).Select(_ => random.NextDouble())] });
            for (int count = width == target.GranuleLanes ? 1 : width; count <= width; count *= 2)
                yield return With(new(Load, width) { Address = new(0, 3 * width), Count = count });
        }
    }

    private static Block BlockOf(
        Expression operation, Expression[] operands, int[] registers, int result, Address output)
    {
        var instructions = new List<Instruction>();
        var renamed = Array.ConvertAll(operands, operand =>
        {
            if (operand is not { Operation: Register, Count: var number, Width: var width })
                return operand;
            var load = new Expression(Load, width) { Address = new(0, number * width), Count = width };
            instructions.Add(new(registers[number], load));
            return Expression.Register(registers[number], width);
        });
        return new([.. instructions, new(result, operation.With(renamed)), StoreOf(result, operation.Width, output)]);
    }

    private static Instruction StoreOf(int register, int width, Address address) => new(
        Instruction.NoRegister,
        new(Store, width, Expression.Register(register, width)) { Address = address, Count = width });

    private static IEnumerable<int> Lanes(int count) => Enumerable.Range(0, count);
}
