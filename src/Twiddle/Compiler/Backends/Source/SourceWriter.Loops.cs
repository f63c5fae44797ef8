using Twiddle.Code;

namespace Twiddle.Backends.Source;

// A compact program: its shared routines, and the calls of them.
internal abstract partial class SourceWriter
{
    private readonly Dictionary<LoopRoutine, string> loopNames = [];

    private void WriteLoopRoutines(LoopProgram program)
    {
        foreach (var routine in program.Calls.Select(run => run.Call.Routine).Distinct().OrderBy(used => used.Kind))
        {
            int number = loopNames.Keys.Count(earlier => earlier.Kind == routine.Kind) + 1;
            string name = loopNames[routine] = FunctionName(routine.Kind.ToString().ToLowerInvariant(), number);
            string[] sizes = routine.Kind switch
            {
                LoopKind.Tensor => ["a", "b"],
                LoopKind.Copy => ["n"],
                _ => ["n", "b", "first"],
            };
            string[] arrays =
                [PointerType(Region.Input, isWritten: false) + "x", PointerType(Region.Output, isWritten: true) + "y"];
            Text.Fill(PurposeOf(routine).Split(' '), "// ");
            Text.Add(FunctionHead($"{name}({Listed(sizes.Select(Declared), arrays)})", isKernel: false));
            Text.Braced(null, () => WriteLoopBody(routine));
            Text.Add("");
        }
    }

    private static string PurposeOf(LoopRoutine routine) => routine.Kind switch
    {
        _ when routine.Matrix is { Parts: 1 } real => $"y = (I(a) (x) A (x) I(b)) x, where A is {real.Title}",
        LoopKind.Tensor => $"y = (I(a) (x) A (x) I(b/2)) x on complex numbers, where A is {routine.Matrix!.Title}",
        LoopKind.Copy => "Copies n numbers.",
        LoopKind.Move => "Gathers n rows of b numbers, by the indices from the first on.",
        LoopKind.Pad => "Gathers n rows of b numbers, by the indices from the first on. An index of -1 gives zeros.",
        LoopKind.Real => "Multiplies n rows of b numbers, each by its own real constant.",
        LoopKind.Imaginary => "Multiplies n rows of b/2 complex numbers, each by i times its own constant.",
        _ => "Multiplies n rows of b/2 complex numbers, each by its own complex constant.",
    };

    private void WriteLoopBody(LoopRoutine routine)
    {
        if (routine.Matrix is { } matrix)
        {
            WriteTensorLoops(matrix);
            return;
        }
        if (routine.Kind == LoopKind.Copy)
        {
            Text.Add($"for ({Declared("k")} = 0; k < n; k++)", "    y[k] = x[k];");
            return;
        }
        string index = $"{ArgumentFor(Region.Indices)}[first + j]";
        string table = ArgumentFor(Region.Constants);
        string loadParts = $"{ScalarType} re = x[j * b + k], im = x[j * b + k + 1];";
        string[] lines = routine.Kind switch
        {
            LoopKind.Move => [$"y[j * b + k] = x[{index} * b + k];"],
            LoopKind.Pad => [$"y[j * b + k] = {index} < 0 ? 0 : x[{index} * b + k];"],
            LoopKind.Real => [$"y[j * b + k] = {table}[first + j] * x[j * b + k];"],
            LoopKind.Imaginary =>
            [
                loadParts,
                $"y[j * b + k] = -{table}[first + j] * im;",
                $"y[j * b + k + 1] = {table}[first + j] * re;",
            ],
            _ =>
            [
                loadParts,
                $"y[j * b + k] = {table}[first + 2 * j] * re - {table}[first + 2 * j + 1] * im;",
                $"y[j * b + k + 1] = {table}[first + 2 * j] * im + {table}[first + 2 * j + 1] * re;",
            ],
        };
        int parts = routine.Kind is LoopKind.Imaginary or LoopKind.Complex ? 2 : 1;
        WriteRowLoops("n", parts, () => Text.Add(lines));
    }

    /// <summary>The matrix's own block, with its elements b scalars apart.</summary>
    private void WriteTensorLoops(LoopMatrix matrix)
    {
        var block = PlacedSweep.AllOf(new(matrix.Code, matrix.Columns, matrix.Rows)).Single().Blocks.Single();
        locate = address =>
        {
            var place = block.Places[address];
            var (element, part) = Math.DivRem(place.Constant, matrix.Parts);
            return place.Array == Region.Input
                ? new("x", [(1, "p"), (element, "b")], part)
                : new("y", [(1, "q"), (element, "b")], part);
        };
        WriteRowLoops("a", matrix.Parts, () =>
        {
            Text.Add($"{Declared("p")} = {Times(matrix.Columns, "j * b")} + k, q = {Times(matrix.Rows, "j * b")} + k;");
            WriteInstructions(block.Block);
        });
    }

    private void WriteRowLoops(string rows, int parts, Action body)
    {
        Text.Add($"for ({Declared("j")} = 0; j < {rows}; j++)");
        Text.Indented(() => Text.Braced($"for ({Declared("k")} = 0; k < b; {(parts == 1 ? "k++" : "k += 2")})", body));
    }

    private void WriteLoopSteps(List<LoopStep> steps)
    {
        string Start(LoopPlace place)
        {
            string offset = CodeText.Sum(place.Loops.Select(loop => (loop.Stride, $"i{loop.Depth}")), place.Start);
            return offset == "0" ? NameOf(place.Array) : Pointer(NameOf(place.Array), offset);
        }

        foreach (var step in steps)
        {
            switch (step)
            {
                case LoopRemark remark:
                    Text.Add($"// {remark.Text}");
                    break;
                case LoopRepeat repeat:
                    Text.Braced(LoopHead($"i{repeat.Depth}", repeat.Count), () => WriteLoopSteps(repeat.Body));
                    break;
                case LoopCall call:
                    var sizes = call.Sizes.Select(size => CodeText.Sum([], size));
                    Text.Add($"{loopNames[call.Routine]}({Listed(sizes, [Start(call.From), Start(call.To)])});");
                    break;
            }
        }
    }
}
