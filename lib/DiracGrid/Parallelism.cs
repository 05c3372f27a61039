using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace DiracGrid;

/// <summary>A parallel loop that behaves like the serial one: the same results in the same order, and the same first exception.</summary>
internal static class Parallelism
{
    public static TResult[] Map<T, TResult>(T[] items, Func<T, TResult> work, IProgress<double>? progress, CancellationToken cancellation)
    {
        var results = new TResult[items.Length];
        var failures = new ExceptionDispatchInfo?[items.Length];
        var gate = new Lock();
        int done = 0;
        var indices = Partitioner.Create(Enumerable.Range(0, items.Length), EnumerablePartitionerOptions.NoBuffering);
        var options = new ParallelOptions { CancellationToken = cancellation, MaxDegreeOfParallelism = Environment.ProcessorCount };
        Parallel.ForEach(indices, options, (i, loop) =>
        {
            try
            {
                Host.ThrowIfStopped(cancellation);
                results[i] = work(items[i]);
                lock (gate) progress?.Report(++done / (double)items.Length);
            }
            catch (Exception failure)
            {
                failures[i] = ExceptionDispatchInfo.Capture(failure);
                loop.Break(); // Earlier items still finish, and one of them may fail too.
            }
        });

        Array.Find(failures, failure => failure is not null)?.Throw();
        return results;
    }
}
