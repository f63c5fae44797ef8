using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Twiddle.Backends.Net;

/// <summary>Finds the method that an <see cref="Invocation"/> names.</summary>
[RequiresDynamicCode("Instantiates generic methods.")]
[UnconditionalSuppressMessage(
    "Trimming", "IL2060", Justification = "The vector methods put no demands on their type arguments.")]
[UnconditionalSuppressMessage(
    "Trimming", "IL2070", Justification = "The methods are kept by the dependencies on Find.")]
internal static class IntrinsicMethods
{
    private const DynamicallyAccessedMemberTypes Kept = DynamicallyAccessedMemberTypes.PublicMethods;

    // The type of the first argument and the number of arguments tell apart all the overloads that are used.
    private static readonly ConcurrentDictionary<Key, MethodInfo> Known = new();

    [DynamicDependency(Kept, typeof(Math)), DynamicDependency(Kept, typeof(MathF))]
    [DynamicDependency(Kept, typeof(Vector128)), DynamicDependency(Kept, typeof(Vector128<>))]
    [DynamicDependency(Kept, typeof(Vector256)), DynamicDependency(Kept, typeof(Vector256<>))]
    [DynamicDependency(Kept, typeof(Vector512)), DynamicDependency(Kept, typeof(Vector512<>))]
    [DynamicDependency(Kept, typeof(Fma)), DynamicDependency(Kept, typeof(Avx512F))]
    [DynamicDependency(Kept, typeof(AdvSimd)), DynamicDependency(Kept, typeof(AdvSimd.Arm64))]
    public static MethodInfo Find(Type owner, string name, Type[] arguments)
    {
        var key = new Key(owner, name, arguments[0], arguments.Length);
        return Known.TryGetValue(key, out var known) ? known : Known[key] = Search(owner, name, arguments);
    }

    private static MethodInfo Search(Type owner, string name, Type[] arguments)
    {
        var first = arguments[0];
        var element = first.GetElementType() ?? (first.IsGenericType ? first.GenericTypeArguments[0] : first);
        foreach (var member in owner.GetMember(name, MemberTypes.Method, BindingFlags.Public | BindingFlags.Static))
        {
            var method = (MethodInfo)member;
            if (method.GetParameters().Length != arguments.Length)
                continue;
            method = method.IsGenericMethodDefinition ? method.MakeGenericMethod(element) : method;
            var parameters = Array.ConvertAll(method.GetParameters(), parameter => parameter.ParameterType);
            if (parameters.AsSpan().SequenceEqual(arguments))
                return method;
        }
        throw new MissingMethodException(owner.Name, name);
    }

    private sealed record Key(Type Owner, string Name, Type First, int Count);
}
