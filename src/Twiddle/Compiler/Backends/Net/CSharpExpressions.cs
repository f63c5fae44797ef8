using System.Globalization;
using Twiddle.Code;

namespace Twiddle.Backends.Net;

/// <summary>
/// Prints what the IL back end would emit, as C#. The text needs the namespaces under <c>System.Runtime.Intrinsics</c>.
/// </summary>
/// <param name="target">The machine and the precision.</param>
/// <param name="pointer">Prints an address as a pointer to the target's scalars.</param>
/// <param name="element">
/// Prints the scalar at an address, for code with no pointers; by default the pointer is followed.
/// </param>
internal sealed class CSharpExpressions(
    Target target, Func<Address, string> pointer, Func<Address, string>? element = null)
{
    private readonly NetSelection selection = new(target);

    /// <summary>Names a register's variable. A register needs one variable for each width that it holds.</summary>
    public Func<RegisterValue, string> RegisterName { get; init; } = register => $"r{register.Number}_{register.Width}";

    /// <summary>A number that reads back with the bits that the target's precision gives it.</summary>
    public static string Literal(double value, bool isSingle)
    {
        if (!double.IsFinite(isSingle ? (float)value : value))
            return $"{(isSingle ? "float" : "double")}.{NameOfNonFinite(value)}";
        if (isSingle)
            return ((float)value).ToString("R", CultureInfo.InvariantCulture) + "f";
        string digits = value.ToString("R", CultureInfo.InvariantCulture);
        return digits.AsSpan().ContainsAny('.', 'E') ? digits : digits + ".0";
    }

    /// <summary>The type of a value of some width.</summary>
    public string TypeName(int width)
    {
        string scalar = NameOf(selection.ScalarType);
        return width == 1 ? scalar : $"{selection.Portable(width).Name}<{scalar}>";
    }

    public string Print(Expression value) => Print(selection.Select(value));

    public string Print(NetExpression expression) => expression switch
    {
        Invocation { Name: "Add" or "Subtract" or "Multiply", Arguments: [var a, var b] } call =>
            $"{Operand(a)} {call.Name switch { "Add" => '+', "Subtract" => '-', _ => '*' }} {Operand(b)}",
        Invocation call =>
            $"{NameOf(call.Owner)}.{call.Name}({string.Join(", ", Array.ConvertAll(call.Arguments, Print))})",
        ScalarOperator { Operands: [var only] } => $"-{Operand(only)}",
        ScalarOperator operation =>
            $"{Operand(operation.Operands[0])} {operation.Symbol} {Operand(operation.Operands[1])}",
        RegisterValue register => RegisterName(register),
        ConstantValue constant => Constant(constant.Values),
        IntegerLiteral literal =>
            literal.Value.ToString(CultureInfo.InvariantCulture) + (literal.Type == typeof(long) ? "L" : ""),
        PointerTo place when place.Element == selection.ScalarType => pointer(place.Address),
        PointerTo place => $"({NameOf(place.Element)}*)({pointer(place.Address)})",
        ReadScalar read => Element(read.Pointer),
        WriteScalar write => $"{Element(write.Pointer)} = {Print(write.Value)}",
        _ => throw new ArgumentOutOfRangeException(nameof(expression)),
    };

    private static string NameOfNonFinite(double value) => value switch
    {
        > 0 => "PositiveInfinity",
        < 0 => "NegativeInfinity",
        _ => "NaN",
    };

    private static string NameOf(Type type)
    {
        if (type == typeof(float))
            return "float";
        if (type == typeof(double))
            return "double";
        return type.DeclaringType is { } outer ? $"{outer.Name}.{type.Name}" : type.Name;
    }

    private string Operand(NetExpression operand)
    {
        string text = Print(operand);
        bool isOperator = operand is ScalarOperator or Invocation { Name: "Add" or "Subtract" or "Multiply" };
        return isOperator || text[0] is '-' or '*' ? $"({text})" : text;
    }

    private string Element(PointerTo place) =>
        element is not null && place.Element == selection.ScalarType ? element(place.Address) : $"*({Print(place)})";

    private string Constant(double[] lanes)
    {
        string[] literals = Array.ConvertAll(lanes, lane => Literal(lane, target.IsSingle));
        if (lanes.Length == 1)
            return literals[0];
        bool isUniform = Array.TrueForAll(literals, literal => literal == literals[0]);
        string arguments = isUniform ? literals[0] : string.Join(", ", literals);
        return $"{selection.Portable(lanes.Length).Name}.Create({arguments})";
    }
}
