namespace Twiddle.Cli;

internal static class Columns
{
    /// <summary>A table of named columns of one length.</summary>
    public static NumberArray<double> Join(string[] names, double[][] columns)
    {
        var layout = new Layout([names.Length], IsComplex: false) { Names = names };
        var table = new NumberArray<double>(layout, new double[names.Length * columns[0].Length]);
        foreach (var (index, column) in columns.Index())
            Channels.Insert<double>(column, layout, index, table.Numbers);
        return table;
    }
}
