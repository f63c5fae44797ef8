using System.Text.RegularExpressions;
using Twiddle.Backends.Listing;
using Twiddle.Code;
using Twiddle.Machines;

namespace Twiddle.Tests;

/// <summary>
/// Listings run and give the right result, and those for the paper's machines look as the paper says.
/// </summary>
public class MachineProgramTests
{
    public static TheoryData<string> Machines =>
    [
        .. MachineDescription.Names,
        """{ "vectorLength": 2, "precision": "single", "registers": 6, "largestRadix": 2 }""",
        """{ "vectorLength": 32, "registers": 12, "fma": true, "timings": { "shuffle": 3 } }""",
        """{ "vectorLength": 8, "stridedAccess": true, "registers": 4, "fma": true, "processors": 3 }""",
        """{ "basedOn": "avx512", "precision": "single" }""",
    ];

    [Theory, MemberData(nameof(Machines))]
    public void EveryLengthGivesAListingThatRuns(string machine)
    {
        foreach (int length in (int[])[1, 2, 7, 67, 134, 360])
            Check(Describe(machine), Formula.Parse($"F({length})"));
    }

    [Theory, MemberData(nameof(Machines))]
    public void AnyFormulaGivesAListingThatRuns(string machine)
    {
        int count = machine is "cray-xmp" or "dsp32" ? 60 : 12;
        RandomFormulas.UpTo(80).Check(count, formula => Check(Describe(machine), formula));
    }

    [Theory]
    [InlineData("cooley-tukey", 512)]
    [InlineData("pease", 256)]
    [InlineData("six-step", 600)]
    [InlineData("good-thomas", 315)]
    [InlineData("bluestein", 101)]
    public void NamedAlgorithmsRunOnTheCray(string algorithm, int length) =>
        Check(Describe("cray-xmp"), Algorithms.Derive(algorithm, length).Formula);

    [Fact]
    public void TheDsp32GetsTheAppendixsFourStages()
    {
        var program = Check(Describe("dsp32"), Formula.Parse("F(1024)"));
        const string Appendix = "(F(2) ⊗ I(512)) * T(1024,512)"
            + " * (I(2) ⊗ F(8) ⊗ I(64)) * (I(2) ⊗ T(512,64))"
            + " * (I(16) ⊗ F(8) ⊗ I(8)) * (I(16) ⊗ T(64,8))"
            + " * (I(128) ⊗ F(8)) * R(2,8,8,8)";
        Assert.Equal(Formula.Parse(Appendix), program.Formula);
        string[] stages = Find(program, @"; stage \d+: (.*)");
        Assert.Equal(["F(8), 128 times", "F(8), 128 times", "F(8), 128 times", "F(2), 512 times"], stages);
        Assert.Empty(program.Routine.Indices);
    }

    [Theory]
    [InlineData(256)]
    [InlineData(1024)]
    public void TheCrayWorksOnSegmentsOf64InRegistersWithNoShuffles(int length)
    {
        var program = Describe("cray-xmp").Compile(Formula.Parse($"F({length})"));
        Assert.Equal(["64"], Find(program, @"length +(\d+)").Distinct());
        Assert.Equal(["add", "load", "mul", "store", "sub"], Find(program, @"^ *(\w+) .*V\d").Distinct().Order());
        Assert.Empty(Find(program, @"(add|sub|mul) .*, \["));
        Assert.Contains(Find(program, @"load .* stride (\d+)"), stride => stride is not ("1" or "2"));
    }

    /// <summary>
    /// Section 4.4: (F(2) ⊗ I(m)) · L(2m,2) loads at stride 2 and stores at stride 1. A complex number is two words.
    /// </summary>
    [Fact]
    public void AStridePermutationIsAStridedLoad()
    {
        var program = Check(Describe("cray-xmp"), Formula.Parse("(F(2) ⊗ I(128)) * L(256,2)"));
        Assert.Equal(["2"], Find(program, @"loop +(\d+)"));
        Assert.Equal(["4", "4", "4", "4"], Find(program, @"load .* stride (\d+)"));
        Assert.Equal(["2", "2", "2", "2"], Find(program, @"store .* stride (\d+)"));
    }

    [Theory]
    [InlineData("L(6,2)")]
    [InlineData("L(6,3)")]
    [InlineData("L(35,5)")]
    [InlineData("I(3) ⊗ L(6,2) ⊗ I(2)")]
    [InlineData("(F(2) ⊗ I(3)) * L(6,3)")]
    [InlineData("L(12,4) * (I(4) ⊗ F(3)) * L(12,2)")]
    [InlineData("(I(2) ⊗ F(6)) * (I(3) ⊗ L(4,2))")]
    [InlineData("L(6,2) * L(6,2)")]
    public void NoStridePermutationIsAGather(string text) =>
        Assert.Empty(Check(Describe("cray-xmp"), Formula.Parse(text)).Routine.Indices);

    /// <summary>The appendix's most general loop, y(b·i) = x(a·i), with no instruction for an address.</summary>
    [Fact]
    public void TheDsp32StepsItsPointersInsideItsInstructions()
    {
        string listing = Check(Describe("dsp32"), Formula.Parse("(F(2) ⊗ I(50)) * L(100,2)")).ToString();
        string loop = Regex.Match(listing, @"(?s)CNT1 = 49\s+LOOP1:(.*)if \(CNT1-- > 0\) goto LOOP1").Groups[1].Value;
        Assert.Matches(@"\*r\d\+\+r1[5-9] = a\d = ", loop);
        Assert.DoesNotMatch(@"r\d+ = r", loop);
    }

    [Theory]
    [InlineData("scalar", "F(64)", "processor-form", 2, 2)]
    [InlineData("cray-xmp", "F(144)", "processor-form", 2, 2)]
    [InlineData("avx2", "L(32,2) * (I(16) ⊗ F(2))", "processor-stage", 2, 1)]
    [InlineData("dsp32", "L(27,3) * (I(9) ⊗ F(3)) * W(9,3,3,3) * R(3,3,3)", "processor-stage", 3, 1)]
    public void TheRulesForProcessorsGiveListingsForThem(
        string machine, string text, string rule, int processors, int localSteps)
    {
        var program = Check(Describe(machine), Formula.Parse(text).Rewrite(rule).First());
        Assert.Equal(processors, program.Processors);
        Assert.Equal(localSteps, Find(program, $"^for +(c0 < {processors} on {processors} processors)").Length);
        Assert.NotEmpty(Find(program, "^; (block exchange):"));
    }

    [Theory]
    [InlineData("parallel(L(8,2) * L(8,2), 2)")]
    [InlineData("parallel(T(8,2), 2)")]
    [InlineData("parallel((I(2) ⊗ I(3,2)) * (I(2) ⊗ matrix([1,2,3],[4,5,6])), 2) * J(6)")]
    [InlineData("parallel(I(2) ⊗ F(2), 2) * parallel(F(2) ⊗ I(2), 2)")]
    public void AnyFormulaForProcessorsIsListed(string text) => Check(Describe("avx2"), Formula.Parse(text));

    [Fact]
    public void TheCraysCyclesFollowThePapersTimings()
    {
        var cray = new Target(KnownMachines.CrayXmp, sizeof(double));
        Instruction Load(int register) =>
            new(register, new(Operation.Load, 64) { Address = new(0, 64 * register), Count = 64 });
        Instruction add = new(2, new(Operation.Add, 64, Expression.Register(0, 64), Expression.Register(1, 64)));
        Instruction Store(int register) =>
            new(-1, new(Operation.Store, 64, Expression.Register(register, 64)) { Address = new(1, 0), Count = 64 });
        long Cycles(params Instruction[] code) => CycleEstimate.Of(new Block(code), cray, cray.Machine.Timings!);
        Assert.Equal(80 + 80, Cycles(Load(0), Store(0)));

        // Two ports load at once, and a third load waits for one of them.
        Assert.Equal(1 + 80 + 69 + 80, Cycles(Load(0), Load(1), add, Store(2)));
        Assert.Equal(64 + 80 + 80, Cycles(Load(0), Load(1), Load(3), Store(3)));

        // In a supervector addition, the next segments load while the last is stored: a turn waits only for its loads
        // and the adder's reading.
        var addition = new Loop(100, [new Block([Load(0), Load(1), add, Store(2)])]);
        long turns = CycleEstimate.Of(addition, cray, cray.Machine.Timings!);
        Assert.Equal(230 + 99 * (1 + 1 + 80 + 69), turns);
    }

    [Fact]
    public void TheDsp32PaysForArithmeticAndLoopsOnly()
    {
        // F(8) takes 52 instructions with FMA, and one more closes the loop. Each takes four states.
        Assert.Equal(10 * 53 * 4, Describe("dsp32").Compile(Formula.Parse("I(10) ⊗ F(8)")).Cycles);
        Assert.Null(Describe("avx2").Compile(Formula.Parse("F(8)")).Cycles);
    }

    [Theory]
    [InlineData("cray-xmp", 1024, 8, 8)]
    [InlineData("dsp32", 16, 4, 4)]
    [InlineData("avx2", 180, 6, 6)]
    [InlineData("scalar", 72, 4, 3)]
    public void ProcessorsDoLocalWorkAndExchangeBlocks(string machine, int length, int processors, int used)
    {
        var program = Check(Describe(machine).WithProcessors(processors), Formula.Parse($"F({length})"));
        Assert.Equal(used, program.Processors);
        string[] steps = Find(program, "^; (block exchange|local work):");
        Assert.Equal(["block exchange", "local work", "block exchange", "local work", "block exchange"], steps);
        string sharedLoop = $"c0 < {used} on {used} processors";
        Assert.Equal([sharedLoop, sharedLoop], Find(program, "^for +(.*)"));
    }

    [Fact]
    public void LocalWorkKeepsItsVectorsLong()
    {
        var program = Describe("cray-xmp").WithProcessors(2).Compile(Formula.Parse("F(16384)"));
        Assert.Equal(["64"], Find(program, @"length +(\d+)$").Distinct());
    }

    [Fact]
    public void AnExchangeNamesTheBlocksThatEachProcessorGets()
    {
        // L(16,4) transposes the 4 by 4 blocks.
        var program = Describe("scalar").WithProcessors(4).Compile(Formula.Parse("F(16)"));
        Assert.Equal("P0.1 P1.1 P2.1 P3.1", Find(program, "P1 ← (.*)")[0]);
    }

    [Fact]
    public void ProcessorsShareTheCyclesAndPayForExchanges()
    {
        long Cycles(string timings, int processors)
        {
            var machine = Describe($$"""{ "processors": {{processors}}, "timings": { {{timings}} } }""");
            return machine.Compile(Formula.Parse("F(1024)")).Cycles!.Value;
        }
        Assert.InRange(Cycles("", 4), Cycles("", 1) / 4, Cycles("", 1) / 2);

        // Five steps; in each of three exchanges a processor gets three quarters of its 256 points from the others.
        Assert.Equal(Cycles("", 4) + 5 * 1000 + 3 * 192 * 10, Cycles("\"barrier\": 1000, \"exchange\": 10", 4));
    }

    private static MachineDescription Describe(string machine) =>
        machine[0] == '{' ? MachineDescription.Parse(machine) : MachineDescription.Named(machine);

    private static string[] Find(MachineProgram program, string pattern)
    {
        var matches = program.Listing.Select(line => Regex.Match(line, pattern));
        return [.. matches.Where(match => match.Success).Select(match => match.Groups[1].Value)];
    }

    private static MachineProgram Check(MachineDescription machine, Formula formula)
    {
        var program = machine.Compile(formula);
        var input = Vectors.Random(formula.Columns, seed: formula.Rows);
        var (expected, tolerance) = (formula.Evaluate(input), machine.IsSinglePrecision ? 1e-5 : 2e-14);
        Vectors.AssertClose(expected, program.Run(input), tolerance, $"{formula} interpreted", floor: 1);
        Vectors.AssertClose(expected, ListingReader.Run(program, input), tolerance, $"the text of {formula}", floor: 1);
        return program;
    }
}
