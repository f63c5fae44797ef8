namespace Twiddle.Lowering;

/// <summary>
/// The whole program, the body of a loop, or a block of a direct sum. Its passes run one after another, each reading
/// what the one before it wrote, so its intermediate results form a chain.
/// </summary>
internal sealed class Scope(bool isRepeated)
{
    /// <summary>Whether a loop runs this scope, so that threads may run it at the same time.</summary>
    public bool IsRepeated => isRepeated;

    public List<Storage> Chain { get; } = [];

    public List<Scope> Children { get; } = [];

    public Scope Open(bool isLoop)
    {
        Children.Add(new(isLoop || isRepeated));
        return Children[^1];
    }
}
