using System.Numerics;
using Twiddle.Lowering;
using Twiddle.Plans;

namespace Twiddle;

/// <summary>A formula compiled to vector code. It can be shared between threads. Its <c>Apply</c> is in <see cref="PlanExtensions"/>.</summary>
/// <typeparam name="T"><see cref="double"/> or <see cref="float"/>.</typeparam>
public sealed class CompiledFormula<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    internal CompiledFormula(Formula formula)
    {
        Direction = new(formula, new(DataLayout.Complex, formula.Columns), new(DataLayout.Complex, formula.Rows), Target.Of<T>());
        _ = Direction.Executable;
    }

    /// <summary>The formula that was compiled.</summary>
    public Formula Formula => Direction.Formula;

    internal Direction Direction { get; }

    /// <summary>The text of <see cref="Formula"/>.</summary>
    public override string ToString() => Formula.ToString();
}

public abstract partial class Formula
{
    /// <summary>Compiles the formula, DFT or not. Transforms of more than 64 points in it are broken down by the planner.</summary>
    /// <typeparam name="T"><see cref="double"/> or <see cref="float"/>.</typeparam>
    /// <exception cref="ArgumentException">The formula is past a limit of the compiler.</exception>
    public CompiledFormula<T> Compile<T>()
        where T : unmanaged, IFloatingPointIeee754<T> => new(this);
}
