using Twiddle.Code;

namespace Twiddle.Backends.Net;

/// <summary>
/// An expression in terms of .NET's vector API. The IL back end emits it and the C# back end prints it.
/// </summary>
internal abstract record NetExpression;

/// <summary>A call of a static method. Overloads and type arguments follow from the arguments.</summary>
internal sealed record Invocation(Type Owner, string Name, params NetExpression[] Arguments) : NetExpression;

/// <summary>One of + - * on scalars, or with one operand a negation.</summary>
internal sealed record ScalarOperator(char Symbol, params NetExpression[] Operands) : NetExpression;

internal sealed record RegisterValue(int Number, int Width) : NetExpression;

/// <summary>A floating-point scalar or vector.</summary>
internal sealed record ConstantValue(double[] Values) : NetExpression;

/// <summary>An integer, as a byte, an int or a long.</summary>
internal sealed record IntegerLiteral(Type Type, int Value) : NetExpression;

/// <summary>A pointer to a float or a double.</summary>
internal sealed record PointerTo(Type Element, Address Address) : NetExpression;

internal sealed record ReadScalar(PointerTo Pointer) : NetExpression;

internal sealed record WriteScalar(PointerTo Pointer, NetExpression Value) : NetExpression;
