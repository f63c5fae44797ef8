namespace Twiddle.Formulas;

/// <summary>
/// The work of turning one text into a formula. It is counted, so that short text cannot ask for endless work.
/// </summary>
internal sealed class Expansion
{
    /// <summary>A step is one form, one operand or one operation on small numbers.</summary>
    public const int MostSteps = 1 << 20;

    /// <summary>Definitions may call one another this deep.</summary>
    public const int DeepestCalls = 100;

    /// <summary>
    /// The forms inside those definitions may be nested this deep in all, which fits any thread's stack.
    /// </summary>
    private const int DeepestForms = 600;

    /// <summary>Multiplying sums multiplies their terms.</summary>
    private const int MostTerms = 1 << 20;

    private long terms;
    private int forms;

    public long Steps { get; private set; }

    /// <summary>
    /// How many loops, definitions and rules are open. Outside them the length of the text bounds the work.
    /// </summary>
    public int Repetitions { get; set; }

    /// <summary>How many definitions are open.</summary>
    public int Calls { get; set; }

    /// <summary>For a rule, all of whose work is counted.</summary>
    public static Expansion OfRule() => new() { Repetitions = 1 };

    public void Spend(long steps, int position)
    {
        if (Repetitions > 0 && (Steps += steps) > MostSteps)
        {
            throw new FormulaFormatException(
                $"The expansion is past the limit of {MostSteps} steps.", position, FaultKind.PastLimit);
        }
    }

    public void SpendTerms(long count, int position)
    {
        if ((terms += count) > MostTerms)
        {
            throw new FormulaFormatException(
                $"The entries are past the limit of {MostTerms} terms.", position, FaultKind.PastLimit);
        }
    }

    public Formula Build(Template template, Bindings values)
    {
        Spend(1, template.Position);
        if (forms == DeepestForms)
            throw TextCursor.TooDeep(template.Position);
        int repetitions = Repetitions;
        int calls = Calls;
        forms++;
        try
        {
            return template.Build(values, this);
        }
        finally
        {
            // A search for a rule's uses goes on after a fault.
            forms--;
            Repetitions = repetitions;
            Calls = calls;
        }
    }
}
