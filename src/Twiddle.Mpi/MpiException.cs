namespace Twiddle.Mpi;

/// <summary>A failure of the MPI library, or of another rank.</summary>
public sealed class MpiException : Exception
{
    internal MpiException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }
}
