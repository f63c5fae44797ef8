using Twiddle.Lowering;

namespace Twiddle.Planning;

/// <summary>Counts what one call of a finished formula does. No price enters here.</summary>
internal static class Census
{
    public static Tally Of(Formula formula, Target target, DataLayout input, DataLayout output, bool isAligned)
    {
        var program = Lowerer.Lower(formula, target, input, output);
        var shapes = new List<StageShape>();
        program.ForEachStage((stage, enclosing) => shapes.Add(new(stage, enclosing, target)));
        double callerScalars = (double)formula.Columns * input.ScalarsPerElement
            + (double)formula.Rows * output.ScalarsPerElement;
        var footprint = new Footprint(target, program.Memory, callerScalars, shapes, isAligned);

        var tally = new Tally();
        tally.Add(Quantity.Call, 1);
        var instructions = new InstructionCounter(target, footprint, tally);
        var traffic = new TrafficCounter(target, footprint, tally);
        foreach (var shape in shapes)
        {
            instructions.Count(shape);
            traffic.Count(shape);
        }
        return tally;
    }
}
