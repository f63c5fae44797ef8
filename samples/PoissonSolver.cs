namespace Twiddle.Samples;

/// <summary>
/// Solves -∇²u = f on the unit square with u = 0 on its edge. The sine transform makes the five-point Laplacian
/// diagonal, so the solution is a transform, a division and an inverse transform.
/// </summary>
internal static class PoissonSolver
{
    public static void Run()
    {
        const int N = 127;
        const double Step = 1.0 / (N + 1);
        static double[] OnGrid(Func<double, double, double> function) =>
            [.. Enumerable.Range(0, N * N).Select(i => function((i % N + 1) * Step, (i / N + 1) * Step))];

        // The five-point Laplacian is exact for this u, which is cubic in x and in y.
        double[] known = OnGrid((x, y) => (x - x * x * x) * (y - y * y));
        double[] field = OnGrid((x, y) => 6 * x * (y - y * y) + 2 * (x - x * x * x));

        var plan = Dst.Plan<double>([N, N], DstType.I);
        static double Eigenvalue(int k) => Math.Pow(2 * double.SinPi(k * Step / 2) / Step, 2);
        double[] eigenvalues = [.. Enumerable.Range(1, N).Select(Eigenvalue)];
        plan.Forward(field);
        for (int i = 0; i < field.Length; i++)
            field[i] /= eigenvalues[i / N] + eigenvalues[i % N];
        plan.Inverse(field);

        double error = field.Zip(known, (found, exact) => Math.Abs(found - exact)).Max();
        Console.WriteLine($"Poisson's equation on {N} by {N} points, largest error: {error:0.0e0}");
    }
}
