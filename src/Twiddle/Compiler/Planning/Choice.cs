using Twiddle.Lowering;
using Twiddle.Rules;

namespace Twiddle.Planning;

/// <summary>A finished formula: an outline from the rules, and a choice for each part that it left open.</summary>
internal sealed class Choice
{
    private readonly Rewriting outline;
    private readonly Site site;
    private readonly KernelSet kernels;
    private readonly List<Choice> parts = [];

    /// <param name="outline">The outline.</param>
    /// <param name="site">Where it stands.</param>
    /// <param name="kernels">What need not be broken down.</param>
    /// <param name="choose">Chooses for a part at its own site.</param>
    public Choice(Rewriting outline, Site site, KernelSet kernels, Func<Formula, Site, Choice> choose)
    {
        this.outline = outline;
        this.site = site;
        this.kernels = kernels;
        Formula = ReplaceParts(outline.Formula, site, (part, partSite) =>
        {
            parts.Add(choose(part, partSite));
            return parts[^1].Formula;
        });
    }

    public Formula Formula { get; }

    /// <summary>Has each rule of the outline check its own use. The parts were checked when they were chosen.</summary>
    public void CheckUses()
    {
        for (var step = outline; step.Previous is { } previous; step = previous)
            step.Rule!.CheckUse(previous.Formula, step.Formula);
    }

    /// <summary>
    /// The rules that were used, as steps that each replace a formula wherever it stands. Where that would not lead
    /// here, as when one transform is done in two ways at two sites, every step rewrites the whole.
    /// </summary>
    public List<DerivationStep> ListSteps()
    {
        var history = History();
        var steps = new List<DerivationStep>();
        var reached = history.Previous is null ? history.Formula : history.Steps[0].Previous!.Formula;
        foreach (var step in PartByPart())
        {
            // A step that one part shares with an earlier one has been taken for both.
            var next = reached.Map(node => node.Equals(step.From) ? step.To : node);
            if (!next.Equals(reached))
                steps.Add(step);
            reached = next;
        }
        return reached.Equals(Formula) ? steps : StepsOf(history);
    }

    private static List<DerivationStep> StepsOf(Rewriting rewriting) =>
        rewriting.Steps.ConvertAll(step => new DerivationStep(step.Rule!.Name, step.Previous!.Formula, step.Formula));

    private IEnumerable<DerivationStep> PartByPart() =>
        StepsOf(outline).Concat(parts.SelectMany(part => part.PartByPart()));

    /// <summary>The outline's steps, and then those of each part in turn, as rewritings of the whole.</summary>
    private Rewriting History()
    {
        var history = outline;
        foreach (var (number, choice) in parts.Index())
        {
            history = history.ThenInside(choice.History(), unfinished =>
            {
                var done = new Queue<Formula>([.. parts[..number].Select(part => part.Formula), unfinished]);
                return ReplaceParts(outline.Formula, site, (part, _) => done.Count > 0 ? done.Dequeue() : part);
            });
        }
        return history;
    }

    private bool IsOpen(Formula formula) => formula switch
    {
        Transform transform => !outline.KeepsKernels || !kernels.Has(transform),
        MatrixLiteral matrix => MatrixByBlocks.IsLarge(matrix),
        _ => false,
    };

    private bool IsCalled(Formula part, Site site) =>
        !ReferenceEquals(part, outline.Formula) && part is Transform transform && kernels.Calls(transform, site);

    /// <summary>Replaces the open parts in the order in which they act.</summary>
    private Formula ReplaceParts(Formula formula, Site site, Func<Formula, Site, Formula> replace)
    {
        if (IsOpen(formula))
            return IsCalled(formula, site) ? formula : replace(formula, site);
        if (formula is Diagonal || formula.Operands.Length == 0 || (formula is KernelTag tag && IsOneKernel(tag)))
            return formula;

        var operands = new Formula[formula.Operands.Length];
        bool isChanged = false;
        int outer = formula is TensorProduct ? formula.Columns : 1;
        int inner = 1;
        for (int i = operands.Length - 1; i >= 0; i--)
        {
            var operand = formula.Operands[i];
            if (formula is TensorProduct)
                outer /= operand.Columns;
            var operandSite = formula is StripsTag strips ? site.InStrips(strips.Width) : site.Within(outer, inner);
            operands[i] = ReplaceParts(operand, operandSite, replace);
            isChanged |= !ReferenceEquals(operands[i], operand);
            if (formula is TensorProduct)
                inner *= operand.Rows;
        }
        return isChanged ? formula.WithOperands(operands) : formula;
    }

    private static bool IsOneKernel(KernelTag tag) =>
        Lowerer.IsKernel(tag) && new KernelLoop(tag.Loop, new LoopVariable(tag.Loop)).Extract(tag.Operand) is not null;
}
