using Twiddle.Lowering;
using Index = Twiddle.Lowering.Index;

namespace Twiddle.Kernels;

/// <summary>
/// Writes a stage so that few kernels serve many stages. An inverse DFT is the forward one with its inputs in another
/// order, a real scale on a store is a gain, and every other constant is read from a table.
/// </summary>
internal static class PlainForm
{
    public static Stage Of(Stage stage)
    {
        stage = stage with { Loads = (Port[])stage.Loads.Clone(), Stores = (Port[])stage.Stores.Clone() };
        if (stage.Kernel is Conjugated { Operand: Dft dft })
        {
            Array.Reverse(stage.Loads, 1, stage.Loads.Length - 1);
            stage = stage with { Kernel = dft };
        }
        else if (stage.Kernel is PartOperator or Conjugated { Operand: PartOperator })
        {
            stage = AsMove(stage);
        }
        for (int i = 0; i < stage.Stores.Length; i++)
        {
            // A gain would come after a square or a sum, so the factors of such a store stay as they are.
            if (!stage.Stores[i].IsLinear)
            {
                stage.Stores[i] = Tabled(stage.Stores[i]);
                continue;
            }
            if (stage.Kernel is Identity)
                GatherOnOneSide(ref stage.Loads[i], ref stage.Stores[i]);
            if (stage.Stores[i].Factors.Length > 0)
                stage.Stores[i] = Tabled(WithGain(stage.Stores[i]));
        }
        for (int i = 0; i < stage.Loads.Length; i++)
            stage.Loads[i] = Tabled(stage.Loads[i]);
        return stage with { Inner = Tabled(stage.Inner) };
    }

    /// <summary>Taking parts of numbers with no factors is only a matter of ports.</summary>
    private static Stage AsMove(Stage stage)
    {
        static bool IsBareReal(Port port) => Port.IsBare(port) && port.Imaginary is null;
        var loads = stage.Loads;
        var stores = stage.Stores;
        bool CanJoin() => Array.TrueForAll(stores, IsBareReal) && stores[0].Gain == stores[1].Gain;
        Port Joined(bool isConjugated) => stores[0] with { Imaginary = stores[1].Real, IsConjugated = isConjugated };
        return stage.Kernel switch
        {
            Conjugation { Rows: 1 } => stage with { Kernel = I(1), Loads = [loads[0].Conjugate()] },
            RealPart { Rows: 1 } when Port.IsBare(loads[0]) =>
                stage with { Kernel = I(1), Loads = [new(loads[0].Real, null, [])] },
            Pack { Rows: 1 } when Array.TrueForAll(loads, Port.IsBare) =>
                stage with { Kernel = I(1), Loads = [new(loads[0].Real, loads[1].Real, [])] },
            Conjugated { Rows: 1, Operand: Pack } when Array.TrueForAll(loads, Port.IsBare) =>
                stage with { Kernel = I(1), Loads = [new Port(loads[0].Real, loads[1].Real, []).Conjugate()] },
            Unpack { Columns: 1 } when CanJoin() => stage with { Kernel = I(1), Stores = [Joined(false)] },
            Conjugated { Columns: 1, Operand: Unpack } when CanJoin() =>
                stage with { Kernel = I(1), Stores = [Joined(true)] },
            _ => stage,
        };
    }

    /// <summary>
    /// A move has its conjugation and its factors on its load, unless its constants can all be a gain.
    /// </summary>
    private static void GatherOnOneSide(ref Port load, ref Port store)
    {
        // A real operand may weigh the two parts differently, so it must keep its place among the factors.
        bool hasWeights = Array.Exists(store.Factors, factor => factor.IsRealOperand);
        if (hasWeights || (store.Factors.Length > 0 && store.IsNothing))
            return;
        load = load with { Factors = load.IsNothing ? [] : [.. load.Factors, .. store.Factors] };
        if (store.IsConjugated)
            load = load.Conjugate();
        store = store with { Factors = [], IsConjugated = false };
        if (Array.TrueForAll(load.Factors, factor => factor.IsRealScaling || factor.IsOperand))
        {
            store = store with { Factors = Array.FindAll(load.Factors, factor => factor.IsRealScaling) };
            load = load with { Factors = Array.FindAll(load.Factors, factor => factor.IsOperand) };
        }
        if (Port.IsBare(load) && store.Imaginary is null)
            load = load with { Imaginary = null };
        if (load.Imaginary is null)
            load = load with { IsConjugated = false };
    }

    private static Port WithGain(Port store)
    {
        double gain = store.Gain;
        foreach (var factor in store.Factors)
        {
            if (!factor.IsRealScaling)
                return store;
            gain *= factor.Diagonal.ValueAt(0).Real;
        }
        return store with { Factors = [], Gain = gain };
    }

    private static Port Tabled(Port port) =>
        port.Factors.Length == 0 ? port : port with { Factors = Tabled(port.Factors) };

    /// <summary>
    /// A constant is made to depend on the loops that another factor depends on, so that the two share a column.
    /// </summary>
    private static Factor[] Tabled(Factor[] factors)
    {
        Index host = 0;
        foreach (var factor in factors)
        {
            if (host.IsConstant && !factor.IsOperand)
                host = factor.Position;
        }
        var tabled = new Factor[factors.Length];
        for (int i = 0; i < tabled.Length; i++)
        {
            var factor = factors[i];
            tabled[i] = factor.Position.IsConstant && !factor.IsOperand ? LookedUp(factor, host) : factor;
        }
        return tabled;
    }

    private static Factor LookedUp(Factor constant, Index host)
    {
        // An atom with a single value would count as a constant again.
        int count = Math.Max(2, constant.Diagonal.Rows);
        return constant with { Position = new Lookup(count, _ => constant.Position.Constant, host) };
    }
}
