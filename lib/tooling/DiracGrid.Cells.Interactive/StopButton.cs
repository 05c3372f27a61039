using System.IO.Pipes;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Commands;

namespace DiracGrid.Cells;

/// <summary>Hears of Stop on a pipe of its own, on which the front end writes the token of the request to end.</summary>
/// <remarks>The kernel's own Cancel calls a cell ended while it runs on, and can deadlock with one that prints.</remarks>
internal sealed class StopButton
{
    private readonly Lock _lock = new();
    private KernelInvocationContext? _running;

    /// <summary>Stop can overtake its cell.</summary>
    private string? _stoppedToken;

    public StopButton(string pipeHandle) => new Thread(() => Listen(pipeHandle)) { IsBackground = true }.Start();

    /// <summary>The middleware that lets Stop end a command, in any language.</summary>
    public async Task WatchAsync(KernelCommand command, KernelInvocationContext cell, KernelPipelineContinuation next)
    {
        SetRunning(cell);
        try
        {
            await next(command, cell);
        }
        finally
        {
            SetRunning(null);
        }
    }

    private void SetRunning(KernelInvocationContext? cell)
    {
        lock (_lock)
        {
            _running = cell;
            Guard.IsStopping = false;
            StopIfAsked();
        }
    }

    private void Listen(string pipeHandle)
    {
        using var pipe = new StreamReader(new AnonymousPipeClientStream(PipeDirection.In, pipeHandle));
        while (pipe.ReadLine() is { } token)
        {
            lock (_lock)
            {
                _stoppedToken = token;
                StopIfAsked();
            }
        }
    }

    private void StopIfAsked()
    {
        if (_running is null || _running.Command.GetOrCreateToken() != _stoppedToken)
            return;

        // What waits for the token goes on in another thread, so this one never runs a cell's code.
        Guard.IsStopping = true;
        _ = InteractiveEngine.StopOf(_running).CancelAsync();
    }
}
