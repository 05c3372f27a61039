using System.Runtime.InteropServices;

namespace DiracGrid.Benchmarks;

/// <summary>LAPACK's own solvers for the eigenvalues in (−M, 0) of a matrix that is already built, with all work space allocated.</summary>
internal sealed partial class Lapack
{
    public const string Library = "openblas";

    private const double Lower = -938, Upper = 0;

    private readonly int _n, _b;
    private readonly double[] _diagonal, _offDiagonal, _band, _bandCopy, _values, _vectors, _work;
    private readonly int[] _blocks, _splits, _integers, _failures;

    public Lapack(BandMatrix matrix)
    {
        SetThreads(1);
        (_n, _b) = (matrix.Size, matrix.HalfBandwidth);
        double Below(int column, int down) => column + down < _n ? matrix[column + down, column] : 0;
        _diagonal = [.. Enumerable.Range(0, _n).Select(i => Below(i, 0))];
        _offDiagonal = [.. Enumerable.Range(0, _n).Select(i => Below(i, 1))];
        _band = [.. Enumerable.Range(0, _n * (_b + 1)).Select(k => Below(k / (_b + 1), k % (_b + 1)))];
        (_bandCopy, _values, _vectors, _work) = (new double[_band.Length], new double[_n], new double[8 * _n], new double[7 * _n]);
        (_blocks, _splits, _integers, _failures) = (new int[_n], new int[_n], new int[5 * _n], new int[_n]);
    }

    /// <summary>dstebz and dstein: values and vectors of a tridiagonal matrix.</summary>
    public ArraySegment<double> Tridiagonal()
    {
        Dstebz("V", "B", _n, Lower, Upper, 0, 0, 0, _diagonal, _offDiagonal, out int found, out _, _values, _blocks, _splits, _work, _integers, out int first, 1, 1);
        Dstein(_n, _diagonal, _offDiagonal, found, _values, _blocks, _splits, _vectors, _n, _work, _integers, _failures, out int second);
        return Found(found, first | second);
    }

    /// <summary>dsbevx: values only, of a band matrix. It destroys its input, so that is copied first.</summary>
    public ArraySegment<double> Banded()
    {
        _band.CopyTo(_bandCopy, 0);
        Dsbevx("N", "V", "L", _n, _b, _bandCopy, _b + 1, _vectors, 1, Lower, Upper, 0, 0, 0, out int found, _values, _vectors, 1, _work, _integers, _failures, out int info, 1, 1, 1);
        return Found(found, info);
    }

    [LibraryImport(Library, EntryPoint = "openblas_set_num_threads")]
    private static partial void SetThreads(int count);

    [LibraryImport(Library, EntryPoint = "dstebz_", StringMarshalling = StringMarshalling.Utf8)]
    private static partial void Dstebz(
        string range, string order, in int n, in double vl, in double vu, in int il, in int iu, in double abstol, [In] double[] d, [In] double[] e, out int m, out int nsplit,
        [Out] double[] w, [Out] int[] iblock, [Out] int[] isplit, [Out] double[] work, [Out] int[] iwork, out int info, nint rangeLength, nint orderLength);

    [LibraryImport(Library, EntryPoint = "dstein_")]
    private static partial void Dstein(
        in int n, [In] double[] d, [In] double[] e, in int m, [In] double[] w, [In] int[] iblock, [In] int[] isplit,
        [Out] double[] z, in int ldz, [Out] double[] work, [Out] int[] iwork, [Out] int[] ifail, out int info);

    [LibraryImport(Library, EntryPoint = "dsbevx_", StringMarshalling = StringMarshalling.Utf8)]
    private static partial void Dsbevx(
        string jobz, string range, string uplo, in int n, in int kd, [In, Out] double[] ab, in int ldab, [Out] double[] q, in int ldq, in double vl, in double vu,
        in int il, in int iu, in double abstol, out int m, [Out] double[] w, [Out] double[] z, in int ldz, [Out] double[] work, [Out] int[] iwork, [Out] int[] ifail,
        out int info, nint jobzLength, nint rangeLength, nint uploLength);

    private ArraySegment<double> Found(int count, int info) => info == 0 ? new(_values, 0, count) : throw new InvalidOperationException($"LAPACK returned info = {info}.");
}
