namespace Twiddle.Formulas;

/// <summary>The numbers and matrices that some names stand for. A later one hides an earlier of its name.</summary>
internal sealed class Bindings
{
    private readonly string name;
    private readonly long value;
    private readonly Formula? matrix;
    private readonly Bindings? earlier;

    private Bindings(string name, long value, Formula? matrix, Bindings? earlier)
    {
        this.name = name;
        this.value = value;
        this.matrix = matrix;
        this.earlier = earlier;
    }

    public static Bindings None { get; } = new("", 0, null, null);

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

    public Bindings With(string newName, long newValue) => new(newName, newValue, null, this);

    public Bindings With(string newName, Formula newMatrix) => new(newName, 0, newMatrix, this);

    public long? Find(string wanted) => Find(wanted, isMatrix: false)?.value;

    public Formula? FindMatrix(string wanted) => Find(wanted, isMatrix: true)?.matrix;

    private Bindings? Find(string wanted, bool isMatrix)
    {
        for (var binding = this; binding.earlier is not null; binding = binding.earlier)
        {
            if (binding.name == wanted && binding.matrix is not null == isMatrix)
                return binding;
        }
        return null;
    }
}
