using System.Text.Json.Nodes;

namespace DiracGrid.Workbook;

/// <summary>Runs a client's cells one at a time, and stops them.</summary>
internal sealed class Execution(Wire wire, LibraryKernel kernel)
{
    private const string Stopped = "The cell was stopped. Your variables are kept.";

    private const string Stuck = "The stopped cell is still running, since its code never looks at the stop button. Restart the kernel, or wait for it to end. "
        + "A loop of your own can call Notebook.Interrupt.ThrowIfCancellationRequested().";

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private Task _ready = Task.CompletedTask, _lastStop = Task.CompletedTask;
    private volatile TaskCompletionSource? _stop;
    private int _count;

    /// <summary>Whether a cell that was stopped is running on.</summary>
    public bool IsStuck => !_lastStop.IsCompleted;

    public void WaitFirstFor(Task ready) => _ready = ready;

    public void Stop() => _stop?.TrySetResult();

    /// <summary>Publishes the cell's outputs as they come, and returns the content of the reply.</summary>
    public async Task<JsonObject> RunAsync(Message request)
    {
        var stop = _stop = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        bool isSilent = request.Flag("silent", false);
        if (!isSilent && request.Flag("store_history", true)) _count++;
        if (!isSilent) wire.Publish(request, "execute_input", new { code = request.Code, execution_count = _count });

        var publisher = new OutputPublisher(wire, request, _count);
        string? error = await RunAsync(request.Code, isSilent ? (_, _) => { } : publisher.Add, stop.Task);
        var reply = error is null ? new JsonObject { ["user_expressions"] = new JsonObject(), ["payload"] = new JsonArray() } : Output.Failure(error);
        if (error is not null && !isSilent) wire.Publish(request, "error", reply);
        reply["status"] = error is null ? "ok" : "error";
        reply["execution_count"] = _count;
        return reply;
    }

    private async Task<string?> RunAsync(string code, Action<string, JsonNode> report, Task stop)
    {
        // Loading the library must not be cancelled half way.
        await Task.WhenAny(_ready, stop);
        if (stop.IsCompleted) return Stopped;
        if (!await IsFreeSoonAsync()) return Stuck;

        var cell = kernel.SubmitAsync(code, report);
        if (await Task.WhenAny(cell, stop) == cell) return await cell;
        _lastStop = CancelAsync(cell);
        if (!await IsFreeSoonAsync()) return Stuck;
        return await cell is null ? null : Stopped;
    }

    /// <summary>The kernel calls a cell cancelled at once. Its code has really ended only when another cell can run.</summary>
    private async Task CancelAsync(Task cell)
    {
        // A cancellation that overtakes its cell is lost, so it is repeated.
        var betweenTries = TimeSpan.FromMilliseconds(250);
        while (!cell.IsCompleted)
        {
            await kernel.Session.SendAsync("Cancel", new { });
            await Task.WhenAny(cell, Task.Delay(betweenTries));
        }

        await kernel.Session.SubmitAsync(";");
    }

    private async Task<bool> IsFreeSoonAsync() => !IsStuck || await Task.WhenAny(_lastStop, Task.Delay(Patience)) == _lastStop;
}
