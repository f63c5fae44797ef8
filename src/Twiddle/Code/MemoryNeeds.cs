namespace Twiddle.Code;

/// <summary>The scalars that a program needs in each region, and when regions may be the same memory.</summary>
/// <param name="Work">The size of <see cref="Region.Work"/>. The output can serve as that region.</param>
/// <param name="Scratch">The size of <see cref="Region.Scratch"/>.</param>
/// <param name="Local">The size of <see cref="Region.Local"/>, for each thread.</param>
/// <param name="CanOverwriteInput">Whether the input may be the same memory as what the first pass writes.</param>
/// <param name="FirstResult">The region that the first pass writes.</param>
internal sealed record MemoryNeeds(long Work, long Scratch, long Local, bool CanOverwriteInput, Region FirstResult);
