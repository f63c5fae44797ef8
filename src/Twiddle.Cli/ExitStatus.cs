namespace Twiddle.Cli;

internal static class ExitStatus
{
    public const int Success = 0;
    public const int NotEqual = 1;
    public const int BadInput = 2;
}
