namespace Twiddle.Cli;

/// <summary>Collects the pages of one stream of sound.</summary>
internal sealed class OggStream(ByteSource source, OggFormat format, uint serial)
{
    // The most frames that a decoder may rightly drop from the start of Opus.
    private const int LargestPreSkip = ushort.MaxValue;

    private long firstGranule;
    private uint nextNumber;

    public CheckedAudio Audio { get; } =
        new(source, "ogg") { ChannelMask = format.ChannelMask, IsLossless = format.Codec == OggCodec.Flac };

    public OggFormat Format => format;

    public uint Serial => serial;

    public bool HasSound { get; private set; }

    public bool HasEnded { get; private set; }

    public void Add(OggPage page, long position)
    {
        // A recording of a broadcast jumps from the headers to wherever the broadcast was.
        if (HasSound && page.Number != nextNumber)
            throw Damage.Inside(source, $"page {nextNumber:N0} is missing");
        if (HasEnded)
            throw Damage.Inside(source, $"the page at byte {position:N0} follows the last one");
        (nextNumber, HasEnded) = (page.Number + 1, page.IsLast);
        Audio.Add(position, position + page.Length);
        if (page.Granule is 0 or -1)
            return;
        if (!HasSound)
            StartSound(page);
        else if (page.Granule > firstGranule && firstGranule > 0)
            Audio.LeastFrames = page.Granule - firstGranule - (format.Codec == OggCodec.Opus ? LargestPreSkip : 0);
    }

    private void StartSound(OggPage page)
    {
        (HasSound, firstGranule) = (true, page.Granule);
        // Where all the sound of Vorbis is on one page, FFmpeg cuts off too much or too little. It cuts nothing from a
        // page that is not marked as the last, and then the stated length can be applied here.
        if (format.Codec == OggCodec.Vorbis && page.IsLast && page.Granule > 0)
        {
            Audio.ReplaceEnd(page.AsNotLast());
            Audio.MostFrames = page.Granule;
        }
    }
}
