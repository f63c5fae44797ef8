using System.Runtime.CompilerServices;

namespace Twiddle.Jobs;

/// <summary>
/// sums[i] += terms[i], with what each addition rounds away added to errors[i] (Knuth's two-sum), so that any number of
/// terms add up without drift. The count is a multiple of the widest vector.
/// </summary>
internal readonly unsafe struct CompensatedAddition(double* terms, double* sums, double* errors, int count)
    : IVectorLoop<double>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<TVector, TDoubles>()
        where TVector : struct, IVector<TVector, double>
        where TDoubles : struct, IVector<TDoubles, double>
    {
        for (nint i = 0; i < count; i += TVector.Count)
        {
            TVector before = TVector.Load(sums + i), term = TVector.Load(terms + i);
            var sum = before + term;
            var termAsAdded = sum - before;
            var lost = (before - (sum - termAsAdded)) + (term - termAsAdded);
            sum.Store(sums + i);
            (TVector.Load(errors + i) + lost).Store(errors + i);
        }
    }
}
