using Twiddle.Code;
using Twiddle.Lowering;

namespace Twiddle.Kernels;

/// <summary>Turns lowered stages into the low-level form.</summary>
internal sealed class RoutineBuilder
{
    private readonly RoutineTables tables;
    private readonly StageFitter? fitter;
    private readonly Func<Formula, PartCode>? parts;
    private readonly long spillStart;
    private readonly List<SweepBuilder?> sweeps = [];
    private int sweepsUsed;
    private long localEnd;

    private RoutineBuilder(RoutineTables tables, StageFitter? fitter, Func<Formula, PartCode>? parts, long spillStart)
    {
        this.parts = parts;
        this.tables = tables;
        this.fitter = fitter;
        this.spillStart = spillStart;
        localEnd = spillStart;
    }

    /// <param name="program">The stages.</param>
    /// <param name="target">What the code is for.</param>
    /// <param name="spectra">Computes the entries of filters. Any thread may call it.</param>
    /// <param name="fillsTables">False where the routine is only to be counted or costed.</param>
    /// <param name="fitter">What fitted the stages to kernels that exist already, if they are to call those.</param>
    /// <param name="parts">Finds the code of a transform that is called.</param>
    public static Routine Build(
        LoweredProgram program,
        Target target,
        SpectrumSource spectra,
        bool fillsTables = true,
        StageFitter? fitter = null,
        Func<Formula, PartCode>? parts = null)
    {
        var tables = new RoutineTables(target, spectra);
        var builder = new RoutineBuilder(tables, fitter, parts, program.Memory.Local);
        if (fitter is null)
            builder.BuildBlocks(program);
        var body = builder.Convert(program.Steps, []);
        var memory = program.Memory with { Local = Integers.RoundUp(builder.localEnd, target.ScalarsPerLine) };
        if (!fillsTables)
            return new(target, body, memory, [], []);
        var routine = new Routine(target, body, memory, tables.Constants.Fill(), tables.Indices.Fill());
        return fitter is null ? Fusion.Apply(routine) : routine;
    }

    private static Cursor CursorOf(Slot slot, LoopVariable[] counters) => new(
        slot.Storage.Region,
        slot.Storage.Start + slot.Offset.Constant,
        Array.ConvertAll(counters, slot.Offset.StrideOf));

    /// <summary>The blocks take most of the time, and those of one stage need nothing of another's.</summary>
    private void BuildBlocks(LoweredProgram program)
    {
        program.ForEachStage((_, _) => sweeps.Add(null));
        var lookahead = new Lookahead(program, tables.Target);
        var work = new SideWork();
        int started = 0;
        program.ForEachStage((stage, enclosing) =>
        {
            int number = started++;
            var upcoming = lookahead.ShareOf(stage);
            work.Add(() => sweeps[number] = new(stage, enclosing, tables, spillStart) { Upcoming = upcoming });
        });
        work.Finish();
    }

    private Statement[] Convert(List<Step> steps, LoopVariable[] enclosing)
    {
        var statements = new List<Statement>();
        foreach (var step in steps)
        {
            if (step is Repeat repeat)
                statements.Add(RoundsOf(repeat, enclosing));
            else if (step is Call call)
                statements.Add(CallOf(call, enclosing));
            else if (fitter?.Match((Stage)step) is { } match)
                statements.AddRange(new CallBuilder(match, enclosing, tables).Build());
            else
                statements.Add(SweepOf((Stage)step, enclosing));
        }
        return statements.ToArray();
    }

    private PartCall CallOf(Call call, LoopVariable[] enclosing) =>
        new(parts!(call.Transform), CursorOf(call.Input, enclosing), CursorOf(call.Output, enclosing));

    private Rounds RoundsOf(Repeat repeat, LoopVariable[] enclosing)
    {
        var body = Convert(repeat.Body, [.. enclosing, .. repeat.Loops]);
        return new(Array.ConvertAll(repeat.Loops, loop => loop.Count), body, repeat.Processors);
    }

    private Sweep SweepOf(Stage stage, LoopVariable[] enclosing)
    {
        var builder = fitter is null ? sweeps[sweepsUsed++]! : new(stage, enclosing, tables, spillStart);
        localEnd = Math.Max(localEnd, builder.SpillEnd);
        return builder.Finish();
    }
}
