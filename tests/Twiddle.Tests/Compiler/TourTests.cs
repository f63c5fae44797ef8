using Twiddle.Backends.X86;
using Twiddle.Code;
using Twiddle.Formulas;
using Twiddle.Lowering;
using Twiddle.Machines;
using Twiddle.Planning;
using Twiddle.Rules;
using Index = Twiddle.Lowering.Index;

namespace Twiddle.Tests;

/// <summary>
/// docs/architecture.md follows one transform through the compiler. Each form that it shows is printed here.
/// </summary>
public class TourTests
{
    private static readonly Target Avx2 = new(Machine.Avx2, sizeof(double));
    private static readonly Dft Request = new(8);
    private static readonly Formula Chosen = Formula.Parse("(F(2) ⊗ I(4)) * T(8,4) * (I(2) ⊗ F(4)) * R(2,4)");

    [Fact]
    public void TheCandidatesAreAsShown()
    {
        var lines =
            from proposal in new Planner(Avx2).Proposals(Request, Site.Alone)
            let rule = proposal.Steps.FirstOrDefault()?.Rule?.Name ?? "a kernel"
            orderby proposal.Formula.Equals(Chosen) descending, proposal.Formula.ToString().Length
            select $"{rule,-21}{proposal.Formula}";
        AssertShown(lines.Take(4));
    }

    [Fact]
    public void TheConvolutionIsAsShown()
    {
        var convolution = Formula.Parse("conv(operand(0,256), 3)");
        var planned = new Planner(Avx2).Fit(convolution, Site.Alone with { Runs = (256, 256) });
        var (runs, _) = Hoisting.OfCallersTaps(planned, Avx2);
        var lines = new List<string>();
        Lowerer.Lower(runs, Avx2, DataLayout.Complex, DataLayout.Complex).ForEachStage((stage, enclosing) =>
        {
            long count = stage.Iterations * LoopVariable.IterationsOf(enclosing);
            bool readsOperand = stage.Inner.Any(factor => factor.IsOperand);
            object kernel = readsOperand ? "the last pass down, the product and the first pass up" : stage.Kernel;
            lines.Add($"{count} × {kernel}");
        });
        AssertShown(lines);
    }

    [Fact]
    public void TheStagesAreAsShown()
    {
        var lines = new List<string>();
        Lowerer.Lower(Chosen, Avx2, DataLayout.Complex, DataLayout.Complex).ForEachStage((stage, _) =>
        {
            var loop = Assert.Single(stage.Loops);
            lines.Add($"for i < {loop.Count}: {stage.Kernel}");
            lines.Add($"  loads   {string.Join(", ", stage.Loads.Select(port => Show(port, loop)))}");
            lines.Add($"  stores  {string.Join(", ", stage.Stores.Select(port => Show(port, loop)))}");
        });
        AssertShown(lines);
    }

    [Fact]
    public void TheLowLevelFormIsAsShown()
    {
        var routine = Compiler.Generate(Chosen, Avx2, DataLayout.Complex, DataLayout.Complex);
        var sweep = Assert.IsType<Sweep>(Assert.Single(routine.Body));
        var block = Assert.IsType<Block>(Assert.Single(sweep.Body));
        AssertShown(block.Instructions.Select(instruction =>
            (instruction.Register < 0 ? "" : $"r{instruction.Register} = ") + Show(instruction.Value, sweep)));
    }

    [SkippableFact]
    public void TheMachineCodeIsAsShown()
    {
        var routine = Compiler.Generate(Chosen, Avx2, DataLayout.Complex, DataLayout.Complex);
        var image = new X86Image(routine, Convention.SystemV);
        var listing = Binutils.Disassemble(image.Bytes.AsSpan(image.CodeStart + image.Entries[0]));
        AssertShown(listing.Select(line => line.Mnemonic).Chunk(12).Select(row => string.Join(' ', row)));
    }

    private static void AssertShown(IEnumerable<string> lines)
    {
        string block = $"```text\n{string.Join('\n', lines)}\n```";
        string page = File.ReadAllText(Repository.PathOf("docs/architecture.md"));
        Assert.True(page.Contains(block, StringComparison.Ordinal), $"docs/architecture.md should show\n{block}");
    }

    private static string Show(Port port, LoopVariable loop)
    {
        string Sum(Index index) => Backends.CodeText.Sum([(index.StrideOf(loop), "i")], index.Constant);
        string factors = string.Concat(port.Factors.Select(factor => $" × {factor.Diagonal}[{Sum(factor.Position)}]"));
        return $"{port.Real!.Storage.Region}[{Sum(port.Real.Offset)}]{factors}";
    }

    private static string Show(Expression value, Sweep sweep)
    {
        string operands = string.Join(", ", value.Operands.Select(operand => Show(operand, sweep)));
        string Place()
        {
            var stream = sweep.Streams[value.Address!.Stream];
            return $"{stream.Region}[{stream.Start + value.Address.Offset}]";
        }
        return value.Operation switch
        {
            Operation.Register => $"r{value.Count}",
            Operation.Constant => $"[{string.Join(' ', value.Values)}]",
            Operation.Load => Place(),
            Operation.Store => $"{Place()} = {operands}",
            Operation.Shuffle => $"Shuffle({operands}; {string.Join(' ', value.SourceLanes)})",
            _ => $"{value.Operation}({operands})",
        };
    }
}
