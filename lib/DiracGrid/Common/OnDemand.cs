namespace DiracGrid;

/// <summary>A value that is computed when it is first asked for, and then kept.</summary>
/// <remarks>
/// A plain <see cref="Lazy{T}"/> also keeps an exception, so one cancellation would spoil a result for good. This
/// tries again. Two threads may both compute the value, and the first to finish wins.
/// </remarks>
internal sealed class OnDemand<T>(Func<T> compute)
{
    // A Lazy<T> could build its T by reflection, so trimming must know the type that it holds.
    private readonly Lazy<object?> _lazy = new(() => compute(), LazyThreadSafetyMode.PublicationOnly);

    public T Value => (T)_lazy.Value!;
}
