using Twiddle.Code;

namespace Twiddle.Lowering;

/// <summary>The vector that a formula reads, or the one that it writes.</summary>
/// <param name="View">The port for each position.</param>
/// <param name="Storages">The memory behind the ports.</param>
/// <param name="Scope">The scope in whose chain that memory is.</param>
/// <param name="IsReal">Whether every imaginary part is known to be zero.</param>
/// <param name="IsReadTwice">Whether two positions may be the same place in memory.</param>
internal sealed record End(View View, Storage[] Storages, Scope Scope, bool IsReal, bool IsReadTwice = false)
{
    /// <summary>A vector in the caller's memory.</summary>
    public static End Outside(DataLayout layout, int length, Region region, Region imaginaryRegion, Scope scope)
    {
        var storage = new Storage((long)length * layout.ScalarsPerElement, region);
        var imaginary = new Storage(length, imaginaryRegion);
        long origin = Strides.OriginOf(layout.Dimensions);
        Port View(Index position)
        {
            var element = layout.Dimensions is null ? position : Folding.Locate(position, origin, layout.Dimensions);
            var offset = element * layout.ScalarsPerElement;
            Slot? imaginaryPart = layout.Arrangement switch
            {
                Arrangement.Interleaved => new(storage, offset + 1),
                Arrangement.Split => new(imaginary, offset),
                _ => null,
            };
            return new(new(storage, offset), imaginaryPart, []);
        }
        Storage[] storages = layout.Arrangement == Arrangement.Split ? [storage, imaginary] : [storage];
        bool mayOverlap = layout.Dimensions is not null && !Strides.AreNested(layout.Dimensions);
        return new(View, storages, scope, IsReal: layout.Arrangement == Arrangement.Real, IsReadTwice: mayOverlap);
    }

    /// <summary>A vector between two passes, which starts some elements into its storage.</summary>
    public static End Intermediate(long length, Arrangement arrangement, long shift, Target target, Scope scope)
    {
        // The extra line keeps the two runs of a split vector out of each other's cache sets.
        long run = Integers.RoundUp(length + shift, target.ScalarsPerLine) + target.ScalarsPerLine;
        var storage = new Storage(arrangement switch
        {
            Arrangement.Split => 2 * run,
            Arrangement.Real => length + shift,
            _ => 2 * (length + shift),
        });
        Port View(Index position)
        {
            var offset = (position + shift) * (arrangement == Arrangement.Interleaved ? 2 : 1);
            Slot? imaginaryPart = arrangement switch
            {
                Arrangement.Interleaved => new(storage, offset + 1),
                Arrangement.Split => new(storage, offset + run),
                _ => null,
            };
            return new(new(storage, offset), imaginaryPart, []);
        }
        return new(View, [storage], scope, IsReal: arrangement == Arrangement.Real);
    }

    /// <summary>
    /// An interleaved vector with a spare line after each page, so that strides of a power of two do not all fall into
    /// one cache set.
    /// </summary>
    public static End Padded(long length, Target target, Scope scope)
    {
        long scalarsPerPage = Target.PageBytes / target.ScalarBytes;
        long pitch = scalarsPerPage + target.ScalarsPerLine;
        var storage = new Storage(Integers.CeilingDivide(2 * length, scalarsPerPage) * pitch);
        Port View(Index position)
        {
            var (page, rest) = position.DivRem(scalarsPerPage / 2);
            var offset = page * pitch + rest * 2;
            return new(new(storage, offset), new(storage, offset + 1), []);
        }
        return new(View, [storage], scope, IsReal: false);
    }

    /// <summary>A vector of real parts, then one of their imaginary parts, and so on.</summary>
    public static End InAlternateVectors(long length, Target target, Scope scope)
    {
        var storage = new Storage(2 * length);
        Port View(Index position)
        {
            var (vector, lane) = position.DivRem(target.Lanes);
            var offset = vector * (2 * target.Lanes) + lane;
            return new(new(storage, offset), new(storage, offset + target.Lanes), []);
        }
        return new(View, [storage], scope, IsReal: false);
    }

    /// <summary>A part of this vector, given where each of its positions lies.</summary>
    public End Part(Func<Index, Index> place) => this with { View = position => View(place(position)) };

    /// <summary>The run of some length that a loop is at, where the runs lie one after another.</summary>
    public End Slice(LoopVariable loop, long length) => Part(position => (Index)loop * length + position);
}
