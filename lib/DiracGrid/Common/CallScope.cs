namespace DiracGrid;

/// <summary>What the program that hosts the library lends to every call unasked.</summary>
/// <param name="CurrentToken">Gives the token by which the host stops the work that is now running.</param>
/// <param name="NewProgress">Makes a receiver of progress with a title.</param>
internal sealed record AmbientHost(Func<CancellationToken> CurrentToken, Func<string, IProgress<double>> NewProgress);

/// <summary>One call of the library: the caller's token, the host's token, and where its progress goes.</summary>
/// <remarks>
/// Each public method that can be slow opens a scope, and every loop beneath it calls <see cref="ThrowIfStopped"/>.
/// The scope follows the call into the threads that it starts, so the numerical code has no token to hand down.
/// A call made inside another, as in a sweep, also stops when the outer one does.
/// </remarks>
internal sealed class CallScope : IDisposable
{
    private static readonly AsyncLocal<CallScope?> Innermost = new();
    private static readonly AsyncLocal<Action?> Watcher = new();

    private readonly CallScope? _outer;
    private readonly CancellationToken _token;
    private readonly CancellationToken _hostToken;
    private readonly IProgress<double>? _progress;

    /// <summary>A task that was started inside the call may outlive it, and must not be stopped by it then.</summary>
    private volatile bool _hasEnded;

    private CallScope(IProgress<double>? progress, CancellationToken token)
    {
        _outer = Innermost.Value;
        _token = token;
        _hostToken = HostToken();
        _progress = progress;
        Innermost.Value = this;
        Watcher.Value?.Invoke();
    }

    /// <summary>Set once, by a host that loads the library. It is null in a plain program.</summary>
    public static AmbientHost? Host { get; set; }

    /// <summary>Opens the scope of a call that reports no progress.</summary>
    public static CallScope Open(CancellationToken token = default) => new(progress: null, token);

    /// <summary>
    /// Runs a call that reports progress: to the caller if it asks, or else to the host's bar.
    /// </summary>
    /// <param name="title">What the bar says is being done.</param>
    /// <param name="progress">The caller's own receiver, or null.</param>
    /// <param name="work">The calculation, which is given the receiver that was chosen.</param>
    /// <param name="token">The caller's token.</param>
    public static T WithProgress<T>(
        string title,
        IProgress<double>? progress,
        Func<IProgress<double>?, T> work,
        CancellationToken token
    )
    {
        // A sweep of a hundred spectra shows one bar, and not a hundred more.
        bool needsBar = progress is null && !IsReportingProgress();
        IProgress<double>? bar = needsBar ? Host?.NewProgress(title) : null;

        using var scope = new CallScope(progress ?? bar, token);
        T result = work(scope._progress);
        bar?.Report(1);
        return result;
    }

    /// <summary>Runs other code, and reports each call of the library that it makes.</summary>
    public static T Watching<T>(Action? onCall, Func<T> work)
    {
        Action? outer = Watcher.Value;
        Watcher.Value = onCall;
        try
        {
            return work();
        }
        finally
        {
            Watcher.Value = outer;
        }
    }

    /// <summary>Ends the calculation if the caller's token or the host's is cancelled.</summary>
    public static void ThrowIfStopped()
    {
        bool isInsideCall = false;
        for (CallScope? scope = Innermost.Value; scope is not null; scope = scope._outer)
        {
            if (scope._hasEnded)
                continue;
            isInsideCall = true;
            scope._token.ThrowIfCancellationRequested();
            scope._hostToken.ThrowIfCancellationRequested();
        }

        // Work that a result does on demand, such as integrating a tail, belongs to whoever asks for it.
        if (!isInsideCall)
            HostToken().ThrowIfCancellationRequested();
    }

    public void Dispose()
    {
        _hasEnded = true;
        Innermost.Value = _outer;
    }

    private static CancellationToken HostToken() => Host?.CurrentToken() ?? CancellationToken.None;

    private static bool IsReportingProgress()
    {
        for (CallScope? scope = Innermost.Value; scope is not null; scope = scope._outer)
        {
            if (!scope._hasEnded && scope._progress is not null)
                return true;
        }

        return false;
    }
}
