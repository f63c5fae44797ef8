using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;

namespace Twiddle;

/// <summary>A complex number in single precision, laid out as its real part and then its imaginary part.</summary>
/// <param name="real">The real part.</param>
/// <param name="imaginary">The imaginary part.</param>
[StructLayout(LayoutKind.Sequential)]
public readonly partial struct ComplexF(float real, float imaginary) : IEquatable<ComplexF>, IFormattable
{
    /// <summary>Zero.</summary>
    public static ComplexF Zero => default;

    /// <summary>One.</summary>
    public static ComplexF One => new(1, 0);

    /// <summary>The imaginary unit, i.</summary>
    public static ComplexF ImaginaryOne => new(0, 1);

    /// <summary>The real part.</summary>
    public float Real { get; } = real;

    /// <summary>The imaginary part.</summary>
    public float Imaginary { get; } = imaginary;

    /// <summary>The distance from zero.</summary>
    public float Magnitude => float.Hypot(Real, Imaginary);

    /// <summary>The angle from the positive real axis, from -π to π.</summary>
    public float Phase => MathF.Atan2(Imaginary, Real);

    /// <summary>A real number as a complex one.</summary>
    public static implicit operator ComplexF(float value) => new(value, 0);

    /// <summary>The same number in double precision.</summary>
    public static implicit operator Complex(ComplexF value) => new(value.Real, value.Imaginary);

    /// <summary>The number rounded to single precision.</summary>
    public static explicit operator ComplexF(Complex value) => new((float)value.Real, (float)value.Imaginary);

    /// <summary>The sum.</summary>
    public static ComplexF operator +(ComplexF left, ComplexF right) =>
        new(left.Real + right.Real, left.Imaginary + right.Imaginary);

    /// <summary>The difference.</summary>
    public static ComplexF operator -(ComplexF left, ComplexF right) =>
        new(left.Real - right.Real, left.Imaginary - right.Imaginary);

    /// <summary>The negation.</summary>
    public static ComplexF operator -(ComplexF value) => new(-value.Real, -value.Imaginary);

    /// <summary>The product.</summary>
    public static ComplexF operator *(ComplexF left, ComplexF right) =>
        new(left.Real * right.Real - left.Imaginary * right.Imaginary,
            left.Real * right.Imaginary + left.Imaginary * right.Real);

    /// <summary>The product with a real number.</summary>
    public static ComplexF operator *(ComplexF left, float right) => new(left.Real * right, left.Imaginary * right);

    /// <summary>The product with a real number.</summary>
    public static ComplexF operator *(float left, ComplexF right) => right * left;

    /// <summary>The quotient, computed in double so that nothing overflows on the way.</summary>
    public static ComplexF operator /(ComplexF left, ComplexF right) => (ComplexF)((Complex)left / (Complex)right);

    /// <summary>The quotient by a real number.</summary>
    public static ComplexF operator /(ComplexF left, float right) => new(left.Real / right, left.Imaginary / right);

    /// <summary>Whether both parts are equal. As for floats, NaN equals nothing.</summary>
    public static bool operator ==(ComplexF left, ComplexF right) =>
        left.Real == right.Real && left.Imaginary == right.Imaginary;

    /// <summary>Whether either part differs.</summary>
    public static bool operator !=(ComplexF left, ComplexF right) => !(left == right);

    /// <summary>The number with the sign of its imaginary part changed.</summary>
    public static ComplexF Conjugate(ComplexF value) => new(value.Real, -value.Imaginary);

    /// <summary>The distance from zero.</summary>
    public static float Abs(ComplexF value) => value.Magnitude;

    /// <summary>The number at a distance from zero and an angle, in radians.</summary>
    public static ComplexF FromPolarCoordinates(float magnitude, float phase) =>
        (ComplexF)Complex.FromPolarCoordinates(magnitude, phase);

    /// <summary>Takes the number apart.</summary>
    public void Deconstruct(out float real, out float imaginary) => (real, imaginary) = (Real, Imaginary);

    /// <inheritdoc/>
    public bool Equals(ComplexF other) => Real.Equals(other.Real) && Imaginary.Equals(other.Imaginary);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is ComplexF other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Real, Imaginary);

    /// <summary>The number as <see cref="Complex"/> writes itself: &lt;real; imaginary&gt;.</summary>
    public override string ToString() => ToString(null, CultureInfo.CurrentCulture);

    /// <inheritdoc/>
    public string ToString(string? format, IFormatProvider? formatProvider) =>
        $"<{Real.ToString(format, formatProvider)}; {Imaginary.ToString(format, formatProvider)}>";
}
