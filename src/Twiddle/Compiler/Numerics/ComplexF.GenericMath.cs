using System.Globalization;
using System.Numerics;
using Number = System.Numerics.INumberBase<Twiddle.ComplexF>;

namespace Twiddle;

// What generic math asks for beyond arithmetic. Each member means what that of Complex does.
public readonly partial struct ComplexF : ISignedNumber<ComplexF>
{
    private const NumberStyles UsualStyles = NumberStyles.Float | NumberStyles.AllowThousands;

    static ComplexF IAdditiveIdentity<ComplexF, ComplexF>.AdditiveIdentity => Zero;

    static ComplexF IMultiplicativeIdentity<ComplexF, ComplexF>.MultiplicativeIdentity => One;

    static ComplexF ISignedNumber<ComplexF>.NegativeOne => -1;

    static int Number.Radix => 2;

    static ComplexF IUnaryPlusOperators<ComplexF, ComplexF>.operator +(ComplexF value) => value;

    static ComplexF IIncrementOperators<ComplexF>.operator ++(ComplexF value) => value + One;

    static ComplexF IDecrementOperators<ComplexF>.operator --(ComplexF value) => value - One;

    static ComplexF Number.Abs(ComplexF value) => value.Magnitude;

    static bool Number.IsCanonical(ComplexF value) => true;

    static bool Number.IsComplexNumber(ComplexF value) => Complex.IsComplexNumber(value);

    static bool Number.IsEvenInteger(ComplexF value) => Complex.IsEvenInteger(value);

    static bool Number.IsFinite(ComplexF value) => Complex.IsFinite(value);

    static bool Number.IsImaginaryNumber(ComplexF value) => Complex.IsImaginaryNumber(value);

    static bool Number.IsInfinity(ComplexF value) => Complex.IsInfinity(value);

    static bool Number.IsInteger(ComplexF value) => Complex.IsInteger(value);

    static bool Number.IsNaN(ComplexF value) => Complex.IsNaN(value);

    static bool Number.IsNegative(ComplexF value) => Complex.IsNegative(value);

    static bool Number.IsNegativeInfinity(ComplexF value) => Complex.IsNegativeInfinity(value);

    static bool Number.IsNormal(ComplexF value) =>
        float.IsNormal(value.Real) && (value.Imaginary == 0 || float.IsNormal(value.Imaginary));

    static bool Number.IsOddInteger(ComplexF value) => Complex.IsOddInteger(value);

    static bool Number.IsPositive(ComplexF value) => Complex.IsPositive(value);

    static bool Number.IsPositiveInfinity(ComplexF value) => Complex.IsPositiveInfinity(value);

    static bool Number.IsRealNumber(ComplexF value) => Complex.IsRealNumber(value);

    static bool Number.IsSubnormal(ComplexF value) =>
        float.IsSubnormal(value.Real) || float.IsSubnormal(value.Imaginary);

    static bool Number.IsZero(ComplexF value) => value == Zero;

    static ComplexF Number.MaxMagnitude(ComplexF x, ComplexF y) => (ComplexF)Complex.MaxMagnitude(x, y);

    static ComplexF Number.MinMagnitude(ComplexF x, ComplexF y) => (ComplexF)Complex.MinMagnitude(x, y);

    static ComplexF Number.MaxMagnitudeNumber(ComplexF x, ComplexF y) =>
        Complex.IsNaN(x) ? y : Complex.IsNaN(y) ? x : (ComplexF)Complex.MaxMagnitude(x, y);

    static ComplexF Number.MinMagnitudeNumber(ComplexF x, ComplexF y) =>
        Complex.IsNaN(x) ? y : Complex.IsNaN(y) ? x : (ComplexF)Complex.MinMagnitude(x, y);

    static bool Number.TryConvertFromChecked<TOther>(TOther value, out ComplexF result) =>
        Give((ComplexF)Complex.CreateChecked(value), out result);

    static bool Number.TryConvertFromSaturating<TOther>(TOther value, out ComplexF result) =>
        Give((ComplexF)Complex.CreateSaturating(value), out result);

    static bool Number.TryConvertFromTruncating<TOther>(TOther value, out ComplexF result) =>
        Give((ComplexF)Complex.CreateTruncating(value), out result);

    static bool Number.TryConvertToChecked<TOther>(ComplexF value, out TOther result) =>
        Give(TOther.CreateChecked<Complex>(value), out result);

    static bool Number.TryConvertToSaturating<TOther>(ComplexF value, out TOther result) =>
        Give(TOther.CreateSaturating<Complex>(value), out result);

    static bool Number.TryConvertToTruncating<TOther>(ComplexF value, out TOther result) =>
        Give(TOther.CreateTruncating<Complex>(value), out result);

    static ComplexF IParsable<ComplexF>.Parse(string s, IFormatProvider? provider) =>
        (ComplexF)Complex.Parse(s, provider);

    static ComplexF ISpanParsable<ComplexF>.Parse(ReadOnlySpan<char> s, IFormatProvider? provider) =>
        (ComplexF)Complex.Parse(s, provider);

    static ComplexF Number.Parse(string s, NumberStyles style, IFormatProvider? provider) =>
        (ComplexF)Complex.Parse(s, style, provider);

    static ComplexF Number.Parse(ReadOnlySpan<char> s, NumberStyles style, IFormatProvider? provider) =>
        (ComplexF)Complex.Parse(s, style, provider);

    static bool IParsable<ComplexF>.TryParse(string? s, IFormatProvider? provider, out ComplexF result) =>
        TryRead(s, UsualStyles, provider, out result);

    static bool ISpanParsable<ComplexF>.TryParse(
        ReadOnlySpan<char> s, IFormatProvider? provider, out ComplexF result) =>
        TryRead(s, UsualStyles, provider, out result);

    static bool Number.TryParse(string? s, NumberStyles style, IFormatProvider? provider, out ComplexF result) =>
        TryRead(s, style, provider, out result);

    static bool Number.TryParse(
        ReadOnlySpan<char> s, NumberStyles style, IFormatProvider? provider, out ComplexF result) =>
        TryRead(s, style, provider, out result);

    bool ISpanFormattable.TryFormat(
        Span<char> destination, out int charsWritten, ReadOnlySpan<char> format, IFormatProvider? provider)
    {
        string text = ToString(format.ToString(), provider);
        charsWritten = text.TryCopyTo(destination) ? text.Length : 0;
        return charsWritten > 0;
    }

    private static bool Give<TValue>(TValue value, out TValue result)
    {
        result = value;
        return true;
    }

    private static bool TryRead(
        ReadOnlySpan<char> text, NumberStyles style, IFormatProvider? provider, out ComplexF result)
    {
        bool isNumber = Complex.TryParse(text, style, provider, out var number);
        result = (ComplexF)number;
        return isNumber;
    }
}
