namespace Twiddle.Formulas;

/// <summary>"i = a..b": a name, and the values that it takes in turn.</summary>
internal sealed class LoopRange(string name, IntegerExpression first, IntegerExpression last, int position)
{
    /// <summary>Calls a function with the values of the names in each turn. All of its work is counted.</summary>
    public void ForEach(Bindings values, Expansion expansion, Action<Bindings> turn)
    {
        long start = first.Evaluate(values, expansion);
        long end = last.Evaluate(values, expansion);
        var count = (Int128)end - start + 1;
        if (count < 0)
        {
            string cause = FormattableString.Invariant($"A range counts upwards, but this one is {start}..{end}.");
            throw new FormulaFormatException(
                $"{cause} To count down, write an expression such as k + 1 - {name}.", position);
        }

        expansion.Repetitions++;
        expansion.Spend((long)Int128.Min(count, Expansion.MostSteps + 1), position);
        for (long i = 0; i < count; i++)
            turn(values.With(name, start + i));
        expansion.Repetitions--;
    }
}
