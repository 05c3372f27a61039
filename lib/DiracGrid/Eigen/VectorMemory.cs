namespace DiracGrid;

/// <summary>The limit on the memory that the eigenvectors of one call may take.</summary>
internal static class VectorMemory
{
    private const long Mebibyte = 1 << 20;
    private const long Gibibyte = 1 << 30;

    private static readonly long MaxBytes = LimitFor(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);

    /// <summary>1 GiB, or half of the bytes that the process may use if that is less.</summary>
    public static long LimitFor(long available) => Math.Min(Gibibyte, available / 2);

    /// <summary>Refuses a number of eigenvectors that would pass the limit.</summary>
    public static void RequireRoomFor(int pairs, BandMatrix matrix)
    {
        long bytesEach = (long)matrix.Size * sizeof(double);
        long maxPairs = MaxBytes / bytesEach;
        if (pairs <= maxPairs)
            return;

        double needed = Math.Ceiling((double)pairs * bytesEach / Mebibyte);
        throw new ArgumentException(
            Invariant($"{pairs} eigenpairs were asked for, and their vectors would need {needed} MiB. ")
                + Invariant($"The limit is {MaxBytes / Mebibyte} MiB, which holds {maxPairs} of them. ")
                + "Narrow the energy range, or use fewer points."
        );
    }
}
