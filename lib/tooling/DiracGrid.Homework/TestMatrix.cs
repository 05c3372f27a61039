using MathNet.Numerics.LinearAlgebra;
using static System.Math;

namespace DiracGrid.Homework;

/// <summary>A symmetric tridiagonal matrix whose eigenvalues are known, for <see cref="EigenCheck"/>.</summary>
/// <param name="Name">What a message calls it.</param>
/// <param name="A">The diagonal.</param>
/// <param name="B">The entries beside it.</param>
/// <param name="Values">The eigenvalues, in rising order.</param>
internal sealed record TestMatrix(string Name, double[] A, double[] B, double[] Values)
{
    public int Size => A.Length;

    /// <summary>‖T‖, the largest sum of the sizes of a row's entries.</summary>
    public double Norm => Enumerable.Range(0, Size).Max(i => Abs(A[i]) + Reach(i));

    public static TestMatrix Small(Stage stage) =>
        Of("a small matrix", Draw(stage, stage.Whole(8, 14)), count => Couplings(stage, count));

    public static TestMatrix OneRow(Stage stage) => Of("a matrix of one row", [stage.Between(1, 2)], _ => []);

    /// <summary>Small whole numbers, so that pivots are exactly zero. The first is, at the shift A[0].</summary>
    public static TestMatrix Whole(Stage stage, double firstCoupling)
    {
        double[] a = [.. Enumerable.Range(0, stage.Whole(6, 12)).Select(_ => (double)stage.Whole(-2, 2))];

        // A count that is derailed by the first pivot loses the eigenvalue that this entry brings.
        a[^1] = -5;
        double Coupling(int i) => i == 0 ? firstCoupling : stage.OneOf(-1, 1, 2);
        return Of("a matrix of whole numbers", a, count => [.. Enumerable.Range(0, count).Select(Coupling)]);
    }

    /// <summary>Three copies of a block, joined too weakly for a double to tell their eigenvalues apart.</summary>
    public static TestMatrix Triple(Stage stage)
    {
        var block = Small(stage);
        double[] a = [.. block.A, .. block.A, .. block.A];
        double[] b = [.. block.B, 0, .. block.B, 1e-17, .. block.B];
        double[] values = [.. block.Values.SelectMany(value => Enumerable.Repeat(value, 3))];
        return new("a matrix whose eigenvalues are all triple", a, b, values);
    }

    /// <summary>Clement's matrix: b_i² = (i + 1)(n − 1 − i) gives the eigenvalues a + (1 − n, 3 − n, …, n − 1).</summary>
    public static TestMatrix Clement(Stage stage, int size, double diagonal)
    {
        var b = new double[size - 1];
        for (int i = 0; i < b.Length; i++)
            b[i] = (2 * stage.Whole(0, 1) - 1) * Sqrt((i + 1.0) * (size - 1 - i));

        double[] values = [.. Enumerable.Range(0, size).Select(k => diagonal + 2 * k + 1 - size)];
        return new($"a matrix of {size} rows", [.. Enumerable.Repeat(diagonal, size)], b, values);
    }

    /// <summary>More entries than a dense matrix can hold.</summary>
    public static TestMatrix Large(Stage stage) => Clement(stage, stage.Whole(47_000, 50_000), stage.Between(-9, 9));

    /// <summary>A small matrix in very small units, and one in very large.</summary>
    public static TestMatrix[] InOtherUnits(Stage stage) =>
        [Small(stage).Times(Pow(10, stage.Between(-28, -20))), Small(stage).Times(Pow(10, stage.Between(20, 28)))];

    public static double[] Draw(Stage stage, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => stage.Between(-1, 1))];

    public static double Dot(double[] u, double[] v) => u.Zip(v, (p, q) => p * q).Sum();

    /// <summary>The radius of row i's Gershgorin interval.</summary>
    public double Reach(int i) => (i > 0 ? Abs(B[i - 1]) : 0) + (i < B.Length ? Abs(B[i]) : 0);

    /// <summary>A shift with exactly this many eigenvalues below it, from 1 to n − 1.</summary>
    public double Above(int count) => (Values[count - 1] + Values[count]) / 2;

    /// <summary>(T − σ) v.</summary>
    public double[] Apply(double shift, double[] v)
    {
        double[] product = [.. v.Select((entry, i) => (A[i] - shift) * entry)];
        for (int i = 0; i < B.Length; i++)
        {
            product[i] += B[i] * v[i + 1];
            product[i + 1] += B[i] * v[i];
        }
        return product;
    }

    /// <summary>Runs the student's function on copies of the two arrays, which it must leave as they are.</summary>
    public T Give<T>(Stage stage, Func<double[], double[], T> students)
    {
        double[] a = [.. A];
        double[] b = [.. B];
        T result = stage.Call(() => students(a, b));
        Stage.Expect(a.SequenceEqual(A) && b.SequenceEqual(B), "The function changed a or b. Work on copies.");
        return result;
    }

    /// <summary>The eigenvectors from a dense solver, in the order of their eigenvalues.</summary>
    public double[][] Vectors() => [.. Dense(A, B).Evd(Symmetricity.Symmetric).EigenVectors.ToColumnArrays()];

    private static TestMatrix Of(string name, double[] a, Func<int, double[]> couplings)
    {
        double[] b = couplings(a.Length - 1);
        var values = Dense(a, b).Evd(Symmetricity.Symmetric).EigenValues;
        return new(name, a, b, [.. values.Select(value => value.Real).Order()]);
    }

    /// <summary>Of either sign, and strong enough to keep the eigenvalues apart.</summary>
    private static double[] Couplings(Stage stage, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => stage.OneOf(-1, 1) * stage.Between(1, 2))];

    private static Matrix<double> Dense(double[] a, double[] b)
    {
        var dense = Matrix<double>.Build.DenseOfDiagonalArray(a);
        for (int i = 0; i < b.Length; i++)
            dense[i, i + 1] = dense[i + 1, i] = b[i];
        return dense;
    }

    private TestMatrix Times(double unit)
    {
        double[] Scaled(double[] numbers) => [.. numbers.Select(number => number * unit)];
        string name = Invariant($"a matrix in other units, with entries near {unit:0e0}");
        return new(name, Scaled(A), Scaled(B), Scaled(Values));
    }
}
