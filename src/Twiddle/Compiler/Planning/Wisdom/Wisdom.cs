using Twiddle.Planning;

namespace Twiddle;

/// <summary>
/// The formulas that searches have found, by problem and machine. Give it to plans in <see cref="PlanOptions.Wisdom"/>.
/// An entry is checked before it is used, so a damaged, edited or foreign file costs speed but never gives a wrong
/// transform; <see cref="Messages"/> says what was left out, and why. It can be shared between threads.
/// </summary>
public sealed class Wisdom
{
    private const int MostMessages = 100;

    private readonly Lock changing = new();
    private readonly Dictionary<string, WisdomEntry> entries = [];
    private readonly HashSet<WisdomEntry> rejected = [];
    private readonly List<string> messages = [];

    /// <summary>The number of entries for this machine.</summary>
    public int Count => Locked(() => entries.Count);

    /// <summary>Why a file, or an entry of it, was not used. Planning may add to these.</summary>
    public IReadOnlyList<string> Messages => Locked(messages.ToArray);

    /// <summary>Whether any plan has taken its formula from here.</summary>
    internal bool WasUsed { get; private set; }

    /// <summary>
    /// How many entries searches have added. A plan that was made before the last may be out of date.
    /// </summary>
    internal int Additions { get; private set; }

    /// <summary>
    /// Reads a file.
    /// One that is damaged, or from another machine or version, gives <see cref="Messages"/> and no exception.
    /// </summary>
    /// <exception cref="IOException">The file is missing or cannot be read.</exception>
    public static Wisdom Load(string path) => Load(path, (wisdom, entries) =>
    {
        foreach (var entry in entries.Where(entry => entry.IsForThisMachine))
            wisdom.entries[entry.Problem] = entry;
        foreach (var foreign in entries.Where(entry => !entry.IsForThisMachine).CountBy(entry => entry.Machine))
        {
            wisdom.Say($"{path}: {foreign.Value} of its entries are for another machine ({foreign.Key}), "
                + $"and are not used on this one ({WisdomEntry.ThisMachine}).");
        }
    });

    /// <summary>
    /// Adds the entries to a file, or makes it. What the file holds for other problems and machines stays.
    /// It is replaced whole or not at all, and processes that save at once take turns, by way of a file beside it whose
    /// name ends in ".lock".
    /// </summary>
    /// <exception cref="IOException">The file cannot be written.</exception>
    /// <exception cref="InvalidDataException">
    /// The file is there, but is not wisdom of this version. It is left as it is.
    /// </exception>
    public void Save(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        WisdomEntry[] own;
        HashSet<WisdomEntry> wrong;
        lock (changing)
        {
            own = [.. entries.Values];
            wrong = [.. rejected];
        }
        WisdomFile.Update(path, stored =>
        {
            foreach (var entry in own)
            {
                int old = stored.FindLastIndex(other => other.IsForThisMachine && other.Problem == entry.Problem);
                if (old < 0)
                    stored.Add(entry);
                else if (stored[old].Effort <= entry.Effort || wrong.Contains(stored[old]))
                    stored[old] = entry;
            }
        });
    }

    /// <summary>
    /// For code that will run elsewhere: the entries of any processor with a machine's vectors. Later ones win.
    /// </summary>
    internal static Wisdom LoadFor(Machine machine, string path) => Load(path, (wisdom, entries) =>
    {
        foreach (var entry in entries.Where(entry => MachineName.HasVectorsOf(machine, entry.Machine)))
            wisdom.entries[entry.Problem] = entry;
    });

    /// <summary>
    /// The formula for a problem, if there is one from a search as thorough as the options ask for,
    /// and it passes a check.
    /// </summary>
    internal Formula? Find(Request request, int threads, Func<Formula, bool> isRight)
    {
        if (EntryFor(request, threads) is not { } entry)
            return null;
        string fault;
        try
        {
            var formula = Formula.Parse(entry.Formula);
            if (isRight(formula))
            {
                WasUsed = true;
                return formula;
            }
            fault = "Its formula does not compute that transform.";
        }
        catch (Exception failure) when (failure is FormatException or ArgumentException)
        {
            fault = failure.Message;
        }
        lock (changing)
        {
            if (rejected.Add(entry) && entries.Remove(entry.Problem))
                Say($"The wisdom for '{entry.Problem}' is not used. {fault}");
        }
        return null;
    }

    /// <summary>The entry that <see cref="Find"/> would check.</summary>
    internal WisdomEntry? EntryFor(Request request, int threads)
    {
        string key = WisdomEntry.Describe(request, threads);
        var entry = Locked(() => entries.GetValueOrDefault(key));
        return entry?.Effort >= request.Problem.Options.Effort ? entry : null;
    }

    internal void Add(Request request, int threads, Formula formula)
    {
        string key = WisdomEntry.Describe(request, threads);
        var entry = new WisdomEntry(WisdomEntry.ThisMachine, key, request.Problem.Options.Effort, formula.ToString());
        lock (changing)
        {
            entries[key] = entry;
            Additions++;
        }
    }

    /// <summary>Takes in entries for this machine, in place of any for the same problems.</summary>
    internal void Add(List<WisdomEntry> others)
    {
        lock (changing)
        {
            others.ForEach(entry => entries[entry.Problem] = entry);
            Additions++;
        }
    }

    internal List<WisdomEntry> ListEntries() => Locked(entries.Values.ToList);

    private static Wisdom Load(string path, Action<Wisdom, IReadOnlyList<WisdomEntry>> take)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        var wisdom = new Wisdom();
        try
        {
            var file = WisdomFile.Read(path);
            foreach (int line in file.DamagedLines)
                wisdom.Say($"{path}, line {line}: the entry is damaged, and is not used.");
            take(wisdom, file.Entries);
        }
        catch (InvalidDataException refusal)
        {
            wisdom.Say($"{refusal.Message} It is not used.");
        }
        return wisdom;
    }

    private void Say(string message)
    {
        if (messages.Count < MostMessages)
            messages.Add(message);
    }

    private TResult Locked<TResult>(Func<TResult> work)
    {
        lock (changing)
            return work();
    }
}
