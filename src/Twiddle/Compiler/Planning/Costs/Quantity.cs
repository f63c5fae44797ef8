namespace Twiddle.Planning;

/// <summary>
/// What the cost model counts. The inner cache is the first level, the outer the second, and the last the one that
/// cores share. Prices add up: a line that comes from main memory is a miss in all three.
/// </summary>
internal enum Quantity
{
    /// <summary>A call of the whole formula.</summary>
    Call,

    /// <summary>A start of a stage, which waits for the last results of the one before.</summary>
    StageStart,

    /// <summary>A start of a stage's innermost loop.</summary>
    LoopStart,

    /// <summary>One run of a stage's block, which is its kernel on one vector of iterations.</summary>
    Step,

    /// <summary>An operation of a kernel, on a vector that holds real and imaginary parts side by side.</summary>
    InterleavedArithmetic,

    /// <summary>The same, on one vector of real parts and another of imaginary parts.</summary>
    SplitArithmetic,

    /// <summary>Either of those, once more, where the vectors are the machine's widest.</summary>
    FullWidthArithmetic,

    /// <summary>A multiplication of an interleaved vector by entries of a table.</summary>
    InterleavedTwiddle,

    /// <summary>The same, of split vectors.</summary>
    SplitTwiddle,

    /// <summary>Either of those, once more, where each lane has its own entry in a long table.</summary>
    TwiddleByLane,

    /// <summary>
    /// A multiplication by a table, once more, where it comes before the kernel, which must wait for it.
    /// </summary>
    TwiddleOnLoad,

    /// <summary>A vector that a block loads.</summary>
    Load,

    /// <summary>A vector that a block stores.</summary>
    Store,

    /// <summary>A further instruction that puts loaded numbers in their lanes.</summary>
    LoadShuffle,

    /// <summary>A further instruction that takes numbers from their lanes to be stored.</summary>
    StoreShuffle,

    /// <summary>A piece that is moved by itself, since a transposition's rows do not come to whole vectors.</summary>
    LeftoverPiece,

    /// <summary>A vector that is loaded or stored backwards, as real transforms do with half of theirs.</summary>
    ReversedVector,

    /// <summary>A loaded vector that lies across two cache lines.</summary>
    StraddlingLoad,

    /// <summary>A stored vector that lies across two cache lines.</summary>
    StraddlingStore,

    /// <summary>A store or load of a value for which there is no register.</summary>
    Spill,

    /// <summary>A vector of a kernel, times the share of the registers beyond half that the kernel fills.</summary>
    RegisterPressure,

    /// <summary>An instruction of a block beyond those that hide behind its loads and stores.</summary>
    ExposedInstruction,

    /// <summary>A line of a table that misses the inner cache.</summary>
    InnerTableMiss,

    /// <summary>A line of a table that misses the outer cache.</summary>
    OuterTableMiss,

    /// <summary>A line of a table that misses the last cache.</summary>
    LastTableMiss,

    /// <summary>A line that is only read, and misses the inner cache.</summary>
    InnerLoadMiss,

    /// <summary>A line that is only read, and misses the outer cache.</summary>
    OuterLoadMiss,

    /// <summary>A line that is only read, and misses the last cache.</summary>
    LastLoadMiss,

    /// <summary>A line that is only written, and misses the inner cache.</summary>
    InnerStoreMiss,

    /// <summary>A line that is only written, and misses the outer cache.</summary>
    OuterStoreMiss,

    /// <summary>A line that is only written, and misses the last cache.</summary>
    LastStoreMiss,

    /// <summary>A line that is changed in place, and misses the inner cache.</summary>
    InnerUpdateMiss,

    /// <summary>A line that is changed in place, and misses the outer cache.</summary>
    OuterUpdateMiss,

    /// <summary>A line that is changed in place, and misses the last cache.</summary>
    LastUpdateMiss,

    /// <summary>A line that is only read, of data so far past the outer cache's size that none of it stays.</summary>
    DistantLoad,

    /// <summary>A line of a stage that overflows the last cache all by itself.</summary>
    SweptLine,

    /// <summary>
    /// A line from beyond the last cache that a loop over blocks fetches in bursts, between its work.
    /// </summary>
    BurstLine,

    /// <summary>A loaded vector that finds no way free in the inner cache, among those of its own step.</summary>
    LoadConflict,

    /// <summary>The same, for a stored vector.</summary>
    StoreConflict,

    /// <summary>Either of those, once more, in place: the line is gone before it is written.</summary>
    InPlaceConflict,

    /// <summary>A vector that finds no way free in the outer cache, among those of its own step.</summary>
    OuterConflict,

    /// <summary>A stored line that finds no way free in the inner cache, among the last few that were stored.</summary>
    CloseStoreConflict,

    /// <summary>The same, among as many lines as a processor's stores can wait for.</summary>
    QueuedStoreConflict,

    /// <summary>A stored line, times the other lines of that stretch in its set beyond eight, in eights.</summary>
    StorePileUp,

    /// <summary>A line of an unaligned array that finds no way free among the last few.</summary>
    CloseUnalignedConflict,

    /// <summary>A stored line of an unaligned array that finds no way free over a longer stretch.</summary>
    UnalignedStoreConflict,

    /// <summary>A line beyond the outer cache that is fetched again, having been pushed out half written.</summary>
    RefetchedStore,

    /// <summary>A line beyond the outer cache, times the streams of its side beyond eight, in eights.</summary>
    CrowdedStream,

    /// <summary>A line loaded from beyond the last cache, in more streams than the prefetcher follows.</summary>
    UnfollowedLoad,

    /// <summary>Register pressure on distant data: spills then wait in line behind the misses.</summary>
    DistantPressure,

    /// <summary>A run of lines beyond the inner cache that its prefetcher must find afresh.</summary>
    InnerRunStart,

    /// <summary>A run of loaded lines beyond the outer cache that its prefetcher must find afresh.</summary>
    LoadRunStart,

    /// <summary>The same, of stored lines.</summary>
    StoreRunStart,

    /// <summary>A distant line that is stored early in its run, before the prefetcher can have got ahead.</summary>
    EarlyStore,

    /// <summary>
    /// A distant line of a block, over the streams of its side: the fewer they are, the less overlaps.
    /// </summary>
    LoneLine,

    /// <summary>A run in so much data that it may need a walk of the page tables.</summary>
    PageWalk,
}
