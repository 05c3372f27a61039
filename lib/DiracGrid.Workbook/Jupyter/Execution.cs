using System.Text.Json.Nodes;
using DiracGrid.Cells;

namespace DiracGrid.Workbook;

/// <summary>Runs a client's cells one at a time, and stops them.</summary>
internal sealed class Execution(Wire wire, LibraryKernel kernel)
{
    private const string Stopped = "The cell was stopped, and has declared nothing. Your variables are kept.";

    private const string Stuck =
        "The stopped cell is still running, in a call that never looks at the stop button. "
        + "Restart the kernel, or wait for it to end.";

    /// <summary>How long a stopped cell may take to end before the reader is told.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private Task _ready = Task.CompletedTask;
    private Task _lastStop = Task.CompletedTask;
    private volatile TaskCompletionSource? _stop;
    private int _count;

    /// <summary>Whether a cell that was stopped is running on.</summary>
    public bool IsStuck => !_lastStop.IsCompleted;

    public void WaitFirstFor(Task ready) => _ready = ready;

    public void Stop() => _stop?.TrySetResult();

    /// <summary>Publishes the cell's outputs as they come, and returns the content of the reply.</summary>
    public async Task<JsonObject> RunAsync(Message request)
    {
        var stop = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        _stop = stop;

        bool isSilent = request.Flag("silent", otherwise: false);
        if (!isSilent)
        {
            if (request.Flag("store_history", otherwise: true))
                _count++;
            wire.Publish(request, "execute_input", new { code = request.Code, execution_count = _count });
        }

        string? error;
        using (var publisher = isSilent ? null : new OutputPublisher(wire, request, _count))
        {
            error = await RunAsync(request, (kind, body) => publisher?.Add(kind, body), stop.Task);
        }

        if (error is not null && !isSilent)
            wire.Publish(request, "error", Output.Failure(error));

        var reply = error is null ? Success() : Output.Failure(error);
        reply["status"] = error is null ? "ok" : "error";
        reply["execution_count"] = _count;
        return reply;
    }

    private static JsonObject Success() =>
        new() { ["user_expressions"] = new JsonObject(), ["payload"] = new JsonArray() };

    /// <summary>Returns the cell's error, or null.</summary>
    private async Task<string?> RunAsync(Message request, Action<string, JsonNode> report, Task stop)
    {
        // Loading the library must not be cancelled half way.
        await Task.WhenAny(_ready, stop);
        if (stop.IsCompleted)
            return Stopped;
        if (!await IsFreeSoonAsync())
            return Stuck;

        var parameters = new Dictionary<string, string> { [CellParameters.Count] = $"{_count}" };
        if (request.CellId is { } id)
            parameters[CellParameters.Id] = id;

        using var stopping = new CancellationTokenSource();
        var cell = kernel.SubmitAsync(request.Code, parameters, report, stopping.Token);
        var first = await Task.WhenAny(cell, stop);
        if (first == cell)
            return await cell;

        await stopping.CancelAsync();
        _lastStop = cell;
        if (!await IsFreeSoonAsync())
            return Stuck;

        // The cell may have finished before the cancellation reached it.
        string? error = await cell;
        return error is null ? null : Stopped;
    }

    private async Task<bool> IsFreeSoonAsync()
    {
        if (IsStuck)
            await Task.WhenAny(_lastStop, Task.Delay(Patience));
        return !IsStuck;
    }
}
