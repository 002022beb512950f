namespace Variates.Compiler.Numerics;

internal static partial class WideMath
{
    // The error of repeated squaring grows with the exponent. Past this one, exp(n log x) is better for x near 1.
    private const int GreatestSquaredExponent = 1024;

    public static Wide Sqrt(Wide x)
    {
        if (x.Sign <= 0 || !x.IsFinite)
        {
            return x.Sign < 0 ? Wide.NaN : x;
        }

        long half = x.Exponent >> 1;
        DoubleDouble reduced = Wide.Scale(x, -2 * half).ToDoubleDouble();
        double root = Math.Sqrt(reduced.High), square = root * root;
        double residual = reduced.High - square - DoubleDouble.ProductError(root, root, square) + reduced.Low;
        return Wide.Scale((DoubleDouble)root + (residual / (2 * root)), half);
    }

    public static Wide Cbrt(Wide x)
    {
        if (x.IsZero || !x.IsFinite)
        {
            return x;
        }

        // A Newton step from the rounded root leaves perfect cubes exact.
        long third = x.Exponent / 3;
        Wide reduced = Wide.Scale(Wide.Abs(x), -3 * third), root = (double)Exp(Log(reduced) / 3);
        root += ((reduced / (root * root)) - root) / 3;
        return WithSignOf(x, Wide.Scale(root, third));
    }

    /// <summary>Raises x to the power y. 0^0 is 1, and a negative base needs an integer exponent.</summary>
    public static Wide Pow(Wide x, Wide y)
    {
        double near = (double)y;
        if (Math.Abs(near) < GreatestExpArgument && Math.Floor(2 * near) == 2 * near && y == near)
        {
            if (Math.Floor(near) == near)
            {
                return Pow(x, (long)near);
            }

            if (Math.Abs(near) < GreatestSquaredExponent)
            {
                Wide power = Pow(x, (long)Math.Abs(near)) * Sqrt(x);
                return near > 0 ? power : 1 / Wide.Abs(power);
            }
        }

        if (x.Sign < 0 && y.IsInteger)
        {
            return (y * 0.5).IsInteger ? Pow(-x, y) : -Pow(-x, y);
        }

        return x == Wide.One ? x : Exp(y * Log(y.IsFinite ? x : Wide.Abs(x)));
    }

    public static Wide Pow(Wide x, long n)
    {
        if (n is > GreatestSquaredExponent or < -GreatestSquaredExponent && Math.Abs(Math.Abs((double)x) - 1) < 0.25)
        {
            Wide size = Exp(Wide.FromInteger(n) * Log(Wide.Abs(x)));
            return (n & 1) == 0 ? size : WithSignOf(x, size);
        }

        Wide power = Wide.One;
        for (ulong bits = n < 0 ? (ulong)-(n + 1) + 1 : (ulong)n; bits != 0; bits >>= 1)
        {
            power = (bits & 1) != 0 ? power * x : power;
            x = bits > 1 ? x * x : x;
        }

        return n < 0 ? 1 / power : power;
    }
}
