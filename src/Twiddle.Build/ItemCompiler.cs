using Twiddle.Planning;

namespace Twiddle.Build;

/// <summary>Plans and compiles an item as a running program would, but for each of its machines.</summary>
internal static class ItemCompiler
{
    public static void Compile(PlanItem item, PlanFile file, ISet<string> warnings)
    {
        bool followsWisdom = false;
        foreach (var machine in item.Machines)
        {
            var wisdom = item.WisdomPath is { } path ? Wisdom.LoadFor(machine.Machine, path) : null;
            var problem = item.ProblemOn(machine.Planned, wisdom);
            foreach (bool isInverse in (bool[])[false, true])
            {
                var request = new Request(item.Kind, problem, isInverse);
                var formula = request.Plan();
                var routine = Compiler.Generate(formula, problem.Target, request.Source.Layout, request.Result.Layout);
                file.Add(machine, request.Key, formula, routine);
            }
            followsWisdom |= wisdom is { WasUsed: true };
            warnings.UnionWith(wisdom?.Messages ?? []);
        }
        if (item.WisdomPath is not null && !followsWisdom)
            warnings.Add($"TwiddlePlan \"{item.ShapeText}\": no entry of {item.WisdomPath} serves it.");
    }
}
