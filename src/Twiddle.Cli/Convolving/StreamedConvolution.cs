using System.Numerics;

namespace Twiddle.Cli;

/// <summary>
/// Runs a long signal through a filter for each route, and writes the result as it comes. Reading, filtering and
/// writing go on at the same time, each on a batch of its own.
/// </summary>
internal sealed class StreamedConvolution<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Signal signal;
    private readonly Layout layout;
    private readonly Route[] routes;
    private readonly FirFilter<T>[] filters;
    private readonly T[][] samples;
    private readonly int batchFrames;

    // The frames of the full convolution that come before the result, and the zeros after the signal that bring out its
    // end.
    private readonly int head, tail;
    private long skipped;

    /// <summary>In each of the <paramref name="routes"/>, the signal is first and the taps are second.</summary>
    public StreamedConvolution(Signal signal, NumberArray<T> taps, Route[] routes, Layout layout, ConvolutionMode mode)
    {
        (this.signal, this.layout, this.routes) = (signal, layout, routes);
        Limits.CheckNumbers(
            32.0 * taps.Frames * routes.Length * layout.NumbersPerSample,
            $"A filter of {taps.Frames:N0} taps on {routes.Length} channels, with its buffers,");
        int reach = taps.Frames - 1;
        (head, tail) = mode switch
        {
            ConvolutionMode.Full => (0, reach),
            ConvolutionMode.Same => (reach / 2, reach / 2),
            _ => (reach, 0),
        };
        filters = Array.ConvertAll(routes, route =>
            new FirFilter<T>(Channels.Of(taps, route.Second), layout.IsComplex, expected: null, isLive: false));
        int block = filters[0].BlockLength;
        batchFrames = block * Math.Max(1, Batches.UsualNumbers / layout.NumbersPerFrame / block);
        samples = Array.ConvertAll(filters, _ => new T[batchFrames * layout.NumbersPerSample]);
    }

    public void WriteTo(Destination destination)
    {
        using var writer = new ArrayWriter<T>(destination, layout, signal.Frames + tail - head);
        signal.MustBeFinite = true;
        var terminal = destination.Terminal;
        // A bar would get in the way of numbers on the same screen.
        if (destination.Path is null && terminal.OutputIsScreen)
            terminal = terminal with { ErrorIsScreen = false };

        using var results = new Relay<T>(batchFrames * layout.NumbersPerFrame, writer.Write);
        using var batches = new Batches<T>(
            signal.Layout, batchFrames, layout.NumbersPerSample, batch => results.Pass(Filter(batch, results.Buffer)));
        ProgressBar.Read(signal, terminal, batches.Add);
        double[] silence = new double[signal.Layout.NumbersPerFrame];
        for (int frame = 0; frame < tail; frame++)
            batches.Add(silence);
        batches.Finish();
        results.Finish(..0);
        writer.Commit();
    }

    /// <summary>Returns the part of the output that belongs to the result.</summary>
    private Range Filter(Batch<T> batch, T[] output)
    {
        int numbers = batch.NumbersPerChannel, frames = numbers / layout.NumbersPerSample;
        Batches.ForEachChannel(routes.Length, batch.Numbers.Length, index =>
            filters[index].Process(batch[routes[index].First], samples[index].AsSpan(0, numbers)));
        for (int index = 0; index < routes.Length; index++)
            routes[index].Deliver<T>(samples[index].AsSpan(0, numbers), layout, output);
        int skip = (int)Math.Min(frames, head - skipped);
        skipped += skip;
        return (skip * layout.NumbersPerFrame)..(frames * layout.NumbersPerFrame);
    }
}
