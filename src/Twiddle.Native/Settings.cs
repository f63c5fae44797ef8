namespace Twiddle.Native;

/// <summary>What the planners of one precision remember. In FFTW each precision is a library of its own.</summary>
internal sealed class Settings
{
    /// <summary>A longer limit is as good as none, and may not fit a <see cref="TimeSpan"/>.</summary>
    private const double LongestLimitInSeconds = 1e9;

    static Settings() => Helpers.Install();

    private Settings(Target target) => Target = target;

    public static Settings Double { get; } = new(Target.Of<double>());

    public static Settings Single { get; } = new(Target.Of<float>());

    public Target Target { get; }

    public int Threads { get; set => field = Math.Max(value, 1); } = 1;

    /// <summary>Negative for no limit.</summary>
    public double LimitInSeconds { get; set; } = -1;

    public TimeSpan? TimeLimit =>
        LimitInSeconds is >= 0 and <= LongestLimitInSeconds and var seconds ? TimeSpan.FromSeconds(seconds) : null;

    public Wisdom Wisdom { get; private set; } = new();

    public void ForgetWisdom() => Wisdom = new();

    /// <summary>Back to the state at the start. Plans that still exist stay valid.</summary>
    public void CleanUp()
    {
        Threads = 1;
        LimitInSeconds = -1;
        ForgetWisdom();
        Library.ClearCache();
    }
}
