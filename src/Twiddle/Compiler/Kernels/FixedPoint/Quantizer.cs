using Twiddle.Code;

namespace Twiddle.Kernels;

/// <summary>
/// Gives a scalar routine integers as its numbers. The loops and addresses stay. Each stage stores in the finest power
/// of two in which the largest result that any input can give still fits.
/// </summary>
internal sealed class Quantizer
{
    /// <summary>Room above a bound for the rounding of earlier stages and of the twiddles.</summary>
    private const double Margin = 1.01;

    private readonly Routine routine;
    private readonly FixedFormat format;
    private readonly Peaks peaks;
    private readonly Scan[]? scans;

    /// <summary>The results that only move on to the output, and so can have its form already.</summary>
    private readonly HashSet<Peaks.Group> finished = [];

    /// <summary>The scale is 2 to this power, times a gain from above 1/2 to 1.</summary>
    private readonly int scaleExponent;

    /// <param name="routine">Scalar code without fused operations or operands.</param>
    /// <param name="inputScalars">The length of its input.</param>
    /// <param name="format">The sizes of the integers.</param>
    /// <param name="scale">What the result is to be multiplied by.</param>
    /// <param name="scans">For block floating point, where it rescales.</param>
    public Quantizer(Routine routine, int inputScalars, FixedFormat format, double scale, Scan[]? scans = null)
    {
        (this.routine, this.format, this.scans) = (routine, format, scans);
        scaleExponent = (int)Math.Ceiling(Math.Log2(scale));

        // A narrow product costs a bit, which the first pass has to give up in any case.
        double gain = Math.ScaleB(scale, -scaleExponent);
        var (inputGain, outputGain) = format.IsNarrow ? (gain, 1.0) : (1.0, gain);
        peaks = new(routine, inputScalars, scans, inputGain, boundsValues: format.IsNarrow);
        Input = new(format.DataBits, 1 - format.DataBits) { Gain = inputGain, IsLifted = scans is not null };
        int exponent = scans is null ? Input.Exponent - scaleExponent : Holding(outputGain * peaks.OfOutput).Exponent;
        Output = new(format.DataBits, exponent) { Gain = outputGain };
        if (format.IsNarrow)
            FindFinished();
    }

    public StoredForm Input { get; }

    public StoredForm Output { get; }

    public StoredForm Table => field ??= TableFor(routine.Constants.Select(Math.Abs).Append(1).Max(), format.TableBits);

    /// <summary>The forms that results have between stages, in the order in which they first occur.</summary>
    public IEnumerable<StoredForm> Intermediates => peaks.OfAllStores.Select(Holding).Distinct();

    /// <summary>
    /// After a scan the data is taken to have the input's unit again, and the exponent makes up for that.
    /// </summary>
    private BlockScaling? Scaling => scans is null ? null : new(
        scans,
        scaleExponent + peaks.OfScans.Select(Holding).Append(Output).Sum(form => form.Exponent - Input.Exponent));

    /// <exception cref="OverflowException">A kernel's values are too far apart in size for the registers.</exception>
    public Routine Apply() =>
        (format.IsNarrow ? InNarrowIntegers() : InLongIntegers()) with { Fixed = format with { Scaling = Scaling } };

    /// <summary>The integer that stands for a number in a table.</summary>
    public double EntryFor(double number) => Math.Round(Math.ScaleB(number, -Table.Exponent));

    private static StoredForm TableFor(double largest, int bits)
    {
        int exponent = StoredForm.ExponentToHold(largest * Margin, bits);
        return new(bits, exponent) { LargestFactor = Math.Round(Math.ScaleB(largest, -exponent)) };
    }

    private Routine InLongIntegers()
    {
        var converted = Dataflow.WithSweeps(routine, sweep => Dataflow.WithBlocks(
            sweep, block => BlockQuantizer.Apply(block, format.RegisterBits, access => FormOf(access, sweep, block))));
        return converted with { Constants = [.. routine.Constants.Select(EntryFor)] };
    }

    /// <summary>
    /// There is a copy of the tables in each unit that a sweep asks for. The writer keeps what is read.
    /// </summary>
    private Routine InNarrowIntegers()
    {
        var units = new List<int>();
        var converted = Dataflow.WithSweeps(routine, sweep =>
        {
            var quantizer = new NarrowQuantizer(format, peaks, sweep, (access, block) => FormOf(access, sweep, block));
            var narrow = Dataflow.WithBlocks(sweep, quantizer.Convert);
            if (quantizer.TableExponent is not int unit)
                return narrow;
            if (!units.Contains(unit))
                units.Add(unit);
            long start = (long)units.IndexOf(unit) * routine.Constants.Count;
            Cursor InCopy(Cursor cursor) =>
                cursor.Region == Region.Constants ? cursor with { Start = start + cursor.Start } : cursor;
            return narrow with { Streams = Array.ConvertAll(sweep.Streams, InCopy) };
        });
        var entries =
            from unit in units
            from number in routine.Constants
            select NarrowQuantizer.FactorFor(number, unit, format);
        return converted with { Constants = [.. entries] };
    }

    /// <summary>Goes back from the end, through the sweeps that only move.</summary>
    private void FindFinished()
    {
        var sweeps = new List<Sweep>();
        Dataflow.WithSweeps(routine, sweep =>
        {
            sweeps.Add(sweep);
            return sweep;
        });
        var readers = sweeps.SelectMany(GroupsReadBy, (sweep, group) => (sweep, group))
            .ToLookup(read => read.group, read => read.sweep);
        var leadToOutput = new HashSet<Sweep>();
        foreach (var sweep in Enumerable.Reverse(sweeps))
        {
            if (!readers[peaks.OfStores(sweep)].All(leadToOutput.Contains))
                continue;
            finished.Add(peaks.OfStores(sweep));
            if (Dataflow.OnlyMoves(sweep))
                leadToOutput.Add(sweep);
        }
    }

    private List<Peaks.Group> GroupsReadBy(Sweep sweep)
    {
        var groups = new List<Peaks.Group>();
        Routine.ForEachBlock([sweep], (block, _) => groups.AddRange(
            from access in Dataflow.AccessesOf(block)
            where access.Operation == Operation.Load
            where sweep.Streams[access.Address!.Stream].Region is not (Region.Input or Region.Constants)
            select peaks.WritersOf(block, access.Address!)));
        return groups;
    }

    /// <summary>Only long integers keep a margin. The others may lose one unit of a result at full scale.</summary>
    private StoredForm Holding(double peak) => new(format.StorageBits, format.IsNarrow || scans is not null
        ? StoredForm.ExponentToReach(peak, format.StorageBits)
        : StoredForm.ExponentToHold(peak * Margin, format.StorageBits));

    private StoredForm FormOf(Peaks.Group group) => finished.Contains(group) ? Output : Holding(group.Peak);

    private StoredForm FormOf(Expression access, Sweep sweep, Block block) =>
        sweep.Streams[access.Address!.Stream].Region switch
        {
            Region.Input => Input,
            Region.Output => Output,
            Region.Constants => Table,
            _ when access.Operation == Operation.Store => FormOf(peaks.OfStores(sweep)),
            _ when peaks.IsLifted(block, access.Address) => Input with { Gain = 1 },
            _ => FormOf(peaks.WritersOf(block, access.Address)),
        };
}
