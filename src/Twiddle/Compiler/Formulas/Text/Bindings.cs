namespace Twiddle.Formulas;

/// <summary>The values of some names. A later value hides an earlier one of the same name.</summary>
internal sealed class Bindings
{
    private readonly string name;
    private readonly long value;
    private readonly Bindings? earlier;

    private Bindings(string name, long value, Bindings? earlier)
    {
        this.name = name;
        this.value = value;
        this.earlier = earlier;
    }

    public static Bindings None { get; } = new("", 0, null);

    /// <exception cref="ArgumentException">A key is not a name.</exception>
    public static Bindings Of(IReadOnlyDictionary<string, int>? values)
    {
        var bindings = None;
        foreach (var (name, value) in values?.AsEnumerable() ?? [])
        {
            if (string.IsNullOrEmpty(name) || !char.IsAsciiLetter(name[0]) || !name.All(TextCursor.IsNameLetter))
            {
                string cause = $"'{name}' is not a name: that is a letter, and then letters, digits or _.";
                throw new ArgumentException(cause, nameof(values));
            }
            bindings = bindings.With(name, value);
        }
        return bindings;
    }

    public Bindings With(string newName, long newValue) => new(newName, newValue, this);

    public long? Find(string wanted)
    {
        for (var binding = this; binding.earlier is not null; binding = binding.earlier)
        {
            if (binding.name == wanted)
                return binding.value;
        }
        return null;
    }
}
