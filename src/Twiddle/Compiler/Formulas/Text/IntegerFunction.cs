namespace Twiddle.Formulas;

/// <summary>A function of whole numbers, such as gcd(r,s).</summary>
internal sealed class IntegerFunction : IntegerExpression
{
    private static readonly string[] Usages =
        ["gcd(a,b)", "min(a,b)", "max(a,b)", "mod(a,b)", "quotient(a,b)", "prime(n)", "primitiveroot(p)"];

    private readonly string name;

    public IntegerFunction(string name, IntegerExpression[] arguments, int position)
        : base(position, arguments)
    {
        string usage = Array.Find(Usages, usage => usage.StartsWith(name + "(", StringComparison.Ordinal))
            ?? throw new FormulaFormatException(
                $"Unknown function '{name}'. The functions of whole numbers are {string.Join(", ", Usages)}.",
                position);
        if (arguments.Length != usage.Split(',').Length)
            throw new FormulaFormatException($"Wrong number of arguments: write {usage}.", position);
        this.name = name;
    }

    /// <summary>Whether its value is 1 for yes and 0 for no, so that it is a condition by itself.</summary>
    public bool IsTest => name == "prime";

    private static bool IsPrime(long n) => n is >= 2 and <= int.MaxValue && Integers.IsPrime((int)n);

    private protected override long? Apply(long[] operands, Bindings values) => (name, operands) switch
    {
        ("gcd", [var a, var b]) => Integers.Gcd(a, b),
        ("min", [var a, var b]) => Math.Min(a, b),
        ("max", [var a, var b]) => Math.Max(a, b),
        ("mod", [var a, > 0 and var b]) => Integers.Mod(a, b),
        ("quotient", [var a, > 0 and var b]) => a / b - (a % b < 0 ? 1 : 0),
        ("prime", [<= int.MaxValue and var n]) => IsPrime(n) ? 1 : 0,
        ("primitiveroot", [var p]) when IsPrime(p) => Integers.PrimitiveRoot((int)p),
        _ => null,
    };

    private protected override string WhyUndefined(long[] operands) => name switch
    {
        "mod" or "quotient" => $"{name} needs a divisor of at least 1.",
        "prime" => "prime needs a number below 2^31.",
        _ => $"{name} needs a prime below 2^31.",
    };

    private protected override long StepsFor(long[] operands) =>
        operands is [> 0 and <= int.MaxValue and var n] ? 1 + (long)Math.Sqrt(n) / EntryArithmetic.DivisionsPerStep : 1;
}
