using Microsoft.DotNet.Interactive.Events;

namespace DiracGrid.Cells;

/// <summary>Lets a display keep its id. The kernel forgets it, and so gives each update a new one.</summary>
internal sealed class DisplayIds : IObserver<KernelEvent>
{
    /// <summary>An event is raised on the thread that displays, just before the call returns.</summary>
    [ThreadStatic]
    private static DisplayedValueProduced? _last;

    /// <summary>Gives a display that has just been shown the id that its event had.</summary>
    public static void Keep(object? shown)
    {
        CellValue.KeepId(shown, _last?.ValueId);
        _last = null;
    }

    public void OnNext(KernelEvent value) => _last = value as DisplayedValueProduced ?? _last;

    public void OnCompleted() { }

    public void OnError(Exception error) { }
}
