using Twiddle.Code;
using Twiddle.Lowering;
using Index = Twiddle.Lowering.Index;

namespace Twiddle.Kernels;

/// <summary>
/// Takes the loads or the stores of a stage through a buffer, where a kernel of a catalog cannot reach them. Each port
/// has a row of the buffer, and stages of its own that move it and multiply it by its factors.
/// </summary>
internal sealed class Detour
{
    private readonly List<Stage> stages = [];
    private readonly Stage stage;
    private readonly StageFitter fitter;
    private readonly LoopVariable vectorLoop;
    private readonly Storage buffer;
    private readonly long rowScalars;
    private int rowsUsed;

    /// <param name="stage">A stage in its <see cref="PlainForm"/>.</param>
    /// <param name="bufferStart">Where the buffer may start in the thread's own scratch, in scalars.</param>
    /// <param name="fitter">Says which stages have kernels.</param>
    /// <param name="target">What they run on.</param>
    public Detour(Stage stage, long bufferStart, StageFitter fitter, Target target)
    {
        this.stage = stage;
        this.fitter = fitter;
        vectorLoop = Vectorization.Choose(stage, target).Loop;
        buffer = new(0, Region.Local) { Start = bufferStart };

        // The extra line keeps long rows out of each other's cache sets.
        rowScalars = 2 * stage.Iterations;
        if (rowScalars > target.ScalarsPerLine)
            rowScalars = Integers.RoundUp(rowScalars, target.ScalarsPerLine) + target.ScalarsPerLine;
        Stages = TryFit() ? stages : null;
    }

    /// <summary>Null if the stage's kernel is not in the catalog.</summary>
    public List<Stage>? Stages { get; }

    public long BufferEnd => buffer.Start + rowsUsed * rowScalars;

    /// <summary>The groups of a port's factors that one stage each multiplies by, in the order of acting.</summary>
    private static List<Factor[]> ProductsOf(Port port, bool isStore)
    {
        var products = new List<Factor[]>();
        foreach (var factor in port.Factors)
        {
            if (factor.IsOperand)
                products.Add([factor]);
        }
        if (isStore)
            products.Reverse();
        products.InsertRange(isStore ? 0 : products.Count, FactorTables.Layers(port.Factors));
        return products;
    }

    private bool TryFit()
    {
        if (stage.Kernel is not Identity)
        {
            return TryRound(loads: true, stores: false)
                || TryRound(loads: false, stores: true)
                || TryRound(loads: true, stores: true);
        }
        var rows = NewRows(stage.Loads);
        Fetch(rows);
        Deliver(rows);
        return true;
    }

    private bool TryRound(bool loads, bool stores)
    {
        rowsUsed = 0;
        var inputs = loads ? NewRows(stage.Loads) : stage.Loads;
        var outputs = stores ? NewRows(stage.Stores) : stage.Stores;
        var core = PlainForm.Of(stage with { Loads = inputs, Stores = outputs });
        if (fitter.Match(core) is null)
        {
            rowsUsed = 0;
            return false;
        }
        if (loads)
            Fetch(inputs);
        stages.Add(core);
        if (stores)
            Deliver(outputs);
        return true;
    }

    /// <summary>A row runs the way that its port does, which is the way that a kernel expects.</summary>
    private Port[] NewRows(Port[] ports)
    {
        var rows = new Port[ports.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            bool isBackwards = stage.Kernel is not (Identity or Transform)
                && ports[i].Real?.Offset.StrideOf(vectorLoop) < 0;
            Index position = isBackwards ? (Index)vectorLoop * -1 + (vectorLoop.Count - 1) : vectorLoop;
            long stride = vectorLoop.Count;
            for (int depth = stage.Loops.Length - 1; depth >= 0; depth--)
            {
                if (stage.Loops[depth] == vectorLoop)
                    continue;
                position += (Index)stage.Loops[depth] * stride;
                stride *= stage.Loops[depth].Count;
            }
            var offset = position * 2 + rowsUsed++ * rowScalars;
            rows[i] = new(new(buffer, offset), new(buffer, offset + 1), []);
        }
        return rows;
    }

    private void Fetch(Port[] rows)
    {
        for (int i = 0; i < rows.Length; i++)
            Carry(stage.Loads[i] with { Factors = [] }, ProductsOf(stage.Loads[i], isStore: false), rows[i], rows[i]);
    }

    private void Deliver(Port[] rows)
    {
        for (int i = 0; i < rows.Length; i++)
        {
            var store = stage.Stores[i];
            if (!store.IsLinear)
                SquareOrAdd(rows[i], store);
            else if (!store.IsNothing)
                Carry(rows[i], ProductsOf(store, isStore: true), store with { Factors = [] }, rows[i]);
        }
    }

    /// <summary>The linear work of the store is done in its row, and the rest on the way out.</summary>
    private void SquareOrAdd(Port row, Port store)
    {
        if (store.Factors.Length > 0)
            Carry(row, ProductsOf(store, isStore: true), row, row);
        if (store.IsConjugated && !store.IsSquared)
            stages.Add(MoveOf(row.Conjugate(), row));
        store = store with { Factors = [], IsConjugated = false };
        if (store.IsSquared || store.IsInterleaved)
        {
            stages.Add(MoveOf(row, store));
            return;
        }

        var addend = store.Addend! with { ImaginaryPosition = null };
        void AddPart(Slot? source, Slot result, Index place) => stages.Add(
            MoveOf(new(source, null, []), new(result, null, []) { Addend = addend with { Position = place } }));
        if (store.Real is not null)
            AddPart(row.Real, store.Real, addend.Position);
        if (store.Imaginary is not null)
            AddPart(row.Imaginary, store.Imaginary, store.Addend!.ImaginaryPosition!);
    }

    /// <summary>
    /// Moves a number to or from a row, and multiplies it on the way, in as few stages as there are kernels for.
    /// </summary>
    private void Carry(Port source, List<Factor[]> products, Port result, Port row)
    {
        if (products.Count > 1)
        {
            Carry(source, products[..1], row, row);
            Carry(row, products[1..], result, row);
            return;
        }
        Factor[] factors = products.Count == 0 ? [] : products[0];
        var whole = MoveOf(source with { Factors = factors }, result);
        if (fitter.Match(whole) is not null)
        {
            stages.Add(whole);
        }
        else if (factors is [] or [{ IsRealOperand: true }])
        {
            CarryParts(source, factors, result);
        }
        else if (!ReferenceEquals(source, row))
        {
            Carry(source, [], row, row);
            Carry(row, products, result, row);
        }
        else if (!ReferenceEquals(result, row))
        {
            Carry(row, products, row, row);
            Carry(row, [], result, row);
        }
        else
        {
            stages.Add(whole);
        }
    }

    /// <summary>The last resort moves the real and the imaginary parts as scalars.</summary>
    private void CarryParts(Port source, Factor[] weights, Port result)
    {
        var ofReal = Array.ConvertAll(weights, weight => weight with { ImaginaryPosition = null });
        var ofImaginary = Array.ConvertAll(weights, weight =>
            weight with { Position = weight.ImaginaryPosition ?? weight.Position, ImaginaryPosition = null });
        double sign = source.IsConjugated == result.IsConjugated || source.Imaginary is null ? 1 : -1;
        if (result.Real is not null)
            CarryPart(source.Real, ofReal, result.Real, result.Gain);
        if (result.Imaginary is not null)
            CarryPart(source.Imaginary, ofImaginary, result.Imaginary, sign * result.Gain);
    }

    private void CarryPart(Slot? source, Factor[] weights, Slot result, double gain) =>
        stages.Add(MoveOf(new(source, null, weights), new(result, null, []) { Gain = gain }));

    private Stage MoveOf(Port source, Port result) =>
        PlainForm.Of(new(stage.Loops, [source], I(1), [result], [], stage.Order));
}
