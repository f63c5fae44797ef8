using System.Numerics;
using System.Runtime.CompilerServices;
using Twiddle.Code;
using Twiddle.Jobs;
using Twiddle.Planning;
using Twiddle.Rules;

namespace Twiddle.Signals;

/// <summary>
/// |X|² of real segments, two at a time. If Z is the spectrum of a + ib, then |A(k)|² + |B(k)|² is the mean of |Z(k)|²
/// and |Z(-k)|². So a row adds up |Z|² in any order, and nothing is untangled or put in order until the end.
/// </summary>
internal readonly unsafe struct PairedPowerSums<T> : ISegmentSums<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>
    /// Longer segments tend to be few, and then their rows of twice the width cost more than pairs save.
    /// </summary>
    private const int LongestPaired = 1 << 16;

    /// <summary>A multiple of this many points fills the vectors of every pass.</summary>
    private const int FewestPaired = 64;

    private readonly SegmentWeights<T> weights;
    private readonly Detrend detrend;
    private readonly JobCode code;
    private readonly Order order;
    private readonly long binsOffset;
    private readonly int length;

    /// <summary>For segments that it <see cref="Suits"/>.</summary>
    public PairedPowerSums(SegmentWeights<T> weights, Detrend detrend, bool isStream)
    {
        (this.weights, this.detrend) = (weights, detrend);
        (length, Width) = (weights.Cut.Length, weights.Cut.FftLength);
        order = Cache.Get(new OrderKey(Width, weights.Cut.Search), static key => new Order(key.Points, key.Search));
        code = JobCode.For<T, SpectrumOfPair>(new(length, order.Passes, weights.Cut.Ahead));
        if (isStream)
            code = code.ForStream();
        BufferLayout room = default;
        room.Add<T>(2L * length);
        binsOffset = room.Add<T>(2L * Width);
        RoomBytes = room.Bytes + Target.PageBytes;
    }

    public int Width { get; }

    public long RoomBytes { get; }

    public static bool Suits(Segmentation cut, Averaging averaging) =>
        averaging == Averaging.Mean && !cut.IsComplex && cut.FftLength <= LongestPaired
        && cut.FftLength % FewestPaired == 0 && Segmentation.LooksChosen(cut.FftLength) && HostMachine.CanCompile;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(T* x, T* y, long number, byte* room, double* row)
    {
        T* pair = PairIn(room);
        bool isSecond = number % 2 != 0;
        T* half = pair + (isSecond ? length : 0);
        if (detrend == Detrend.None)
            Scalars.Copy(x, half, length);
        else
            VectorLoop<T>.Run(new Detrending<T>(x, half, length, parts: 1, isLinear: detrend == Detrend.Linear));
        if (isSecond)
            AddPair(pair, row, upcoming: x + length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddHeldBack(long segments, byte* room, double* row)
    {
        if (segments % 2 == 0)
            return;
        T* pair = PairIn(room);
        Scalars.Clear(pair + length, length);
        AddPair(pair, row, upcoming: pair);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteResult(double* averages, double* result)
    {
        var cut = weights.Cut;
        int[] places = order.Places;
        for (int bin = 0; bin < cut.Bins; bin++)
        {
            int mirror = bin == 0 ? 0 : Width - bin;
            result[bin] = cut.SidesOf(bin) * (averages[places[bin]] / 2 + averages[places[mirror]] / 2);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T* PairIn(byte* room) => (T*)PagePhases.ClearOf(room, operand: weights.Start);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddPair(T* pair, double* row, T* upcoming)
    {
        T* bins = (T*)((byte*)pair + binsOffset);
        code.Run(pair, bins, weights.Start, new NextBlock(upcoming, null));
        VectorLoop<T>.Run(new PowersOfLines<T>(bins, row, Width));
        GC.KeepAlive(weights);
    }

    private readonly record struct OrderKey(int Points, JobSearch Search);

    /// <summary>The passes that the planner chose, and the order that they leave.</summary>
    private sealed class Order : IKept
    {
        public Order(int points, JobSearch search)
        {
            var whole = Search.Find(search.On(Target.Of<T>(), isOneOff: false).RequestFor(OrderFreeKind.InLines, [points]));
            Passes = OrderFreeRule.WithoutOrder(whole);
            Complex[] columns = [.. Enumerable.Range(0, points).Select(column => (Complex)column)];
            Places = Array.ConvertAll(OrderFreeRule.OrderOf(whole).Evaluate(columns), column => (int)column.Real);
        }

        public Formula Passes { get; }

        /// <summary>The column of each bin.</summary>
        public int[] Places { get; }

        public long Bytes => (long)Places.Length * sizeof(int);
    }
}
