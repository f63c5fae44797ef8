using System.Numerics;
using System.Runtime.InteropServices;
using Twiddle.Formulas;
using Twiddle.Study;

namespace Twiddle.Cli;

/// <summary>
/// Applies a formula to an array: to each channel if it takes as many values as one has, and otherwise to all the
/// values in row-major order.
/// </summary>
internal sealed class FormulaApplication
{
    /// <summary>Each pass is compiled on its own.</summary>
    private const int MostPasses = 256;

    private readonly Formula formula;
    private readonly Complex[][] operands;

    public FormulaApplication(Formula formula, Complex[][] operands)
    {
        var lengths = formula.ListOperandLengths();
        if (lengths.Count != operands.Length)
            throw new InputException($"The formula needs {lengths.Count} --operand files, not {operands.Length}.");
        foreach (var (k, length) in lengths.Index().Where(operand => operands[operand.Index].Length != operand.Item))
            throw new InputException($"Operand {k} needs {length} values, but its file has {operands[k].Length}.");
        this.formula = formula;
        this.operands = operands;
    }

    public static Complex[] ValuesOf(NumberArray<double> array) =>
        MemoryMarshal.Cast<double, Complex>(array.ToComplex().Numbers).ToArray();

    /// <summary>The result. It is real where the kinds of the formula's factors say that it must be.</summary>
    public NumberArray<double> Whole(NumberArray<double> samples, bool isSingle)
    {
        int[] channels = ChannelsOf(samples);
        var values = Apply(formula, ValuesOf(samples), isSingle);
        bool isReal = Lowering.Pass.GivesReals(formula, takesReals: !samples.Layout.IsComplex, readsEntries: false);
        double[] numbers = isReal ? Array.ConvertAll(values, value => value.Real) : ScalarsOf(values);
        int[] shape = formula.Rows == formula.Columns ? samples.Shape : [formula.Rows, .. channels];
        return samples.With(numbers, shape, isComplex: !isReal);
    }

    /// <summary>The input and the result of each pass, along one more axis. Short ones end in NaNs.</summary>
    public NumberArray<double> PassByPass(NumberArray<double> samples, bool isSingle, Action<string> note)
    {
        int[] channels = ChannelsOf(samples);
        var passes = PassList.Of(formula);
        if (passes.Count > MostPasses)
            throw new InputException($"--passes shows up to {MostPasses} passes, but the formula has {passes.Count}.");
        int rows = Math.Max(formula.Columns, passes.Max(pass => pass.Rows));
        int columns = passes.Count + 1;
        double entries = (double)rows * channels.Aggregate(1, (a, b) => a * b) * columns;
        var table = new Complex[Limits.CheckNumbers(2 * entries, "With every pass, the result") / 2];
        Array.Fill(table, Complex.NaN);

        var values = ValuesOf(samples);
        for (int column = 0; column < columns; column++)
        {
            if (column > 0)
            {
                note($"pass{column} is {Explanation.Brief(passes[column - 1])}");
                values = Apply(passes[column - 1], values, isSingle);
            }
            for (int i = 0; i < values.Length; i++)
                table[i * columns + column] = values[i];
        }
        string[] names = ["input", .. Enumerable.Range(1, passes.Count).Select(number => $"pass{number}")];
        var layout = new Layout([.. channels, columns], IsComplex: true) { Names = channels is [] ? names : null };
        return new(layout, ScalarsOf(table));
    }

    private static double[] ScalarsOf(Complex[] values) => MemoryMarshal.Cast<Complex, double>(values).ToArray();

    /// <summary>The shape of the channels that it is applied to one by one; empty for a single vector.</summary>
    private int[] ChannelsOf(NumberArray<double> samples)
    {
        long count = (long)samples.Frames * samples.Layout.Channels;
        if (count == formula.Columns)
            return [];
        if (samples.Frames == formula.Columns)
            return samples.Layout.FrameShape;
        string found = samples.Layout.Channels == 1 ? $"{count}" : string.Join(" by ", samples.Shape);
        string advice = samples.Frames % formula.Columns == 0
            ? $" For one block after another, write I({samples.Frames / formula.Columns}) (x) (FORMULA)."
            : "";
        throw new InputException($"The formula takes {formula.Columns} values, but the file has {found}.{advice}");
    }

    private Complex[] Apply(Formula part, Complex[] values, bool isSingle)
    {
        // A pass may have only some of the operands, and those of a compiled formula are numbered with no gap.
        var used = new List<int>();
        Formula Renumbered(Formula node)
        {
            if (node is not OperandDiagonal operand)
                return node;
            if (!used.Contains(operand.Number))
                used.Add(operand.Number);
            return new OperandDiagonal(used.IndexOf(operand.Number), operand.Rows);
        }

        int channels = values.Length / part.Columns;
        int count = Limits.CheckNumbers(2.0 * part.Rows * channels, "The result") / 2;
        var batch = Notation.Tensor(part.Map(Renumbered), Notation.I(channels));
        if (!isSingle)
        {
            var result = new Complex[count];
            batch.Compile<double>().Apply(values, result, [.. used.Select(k => (ReadOnlyMemory<Complex>)operands[k])]);
            return result;
        }
        static ComplexF[] Narrow(Complex[] wide) => Array.ConvertAll(wide, value => (ComplexF)value);
        var singles = new ComplexF[count];
        var narrowOperands = used.Select(k => (ReadOnlyMemory<ComplexF>)Narrow(operands[k])).ToArray();
        batch.Compile<float>().Apply(Narrow(values), singles, narrowOperands);
        return Array.ConvertAll(singles, value => (Complex)value);
    }
}
