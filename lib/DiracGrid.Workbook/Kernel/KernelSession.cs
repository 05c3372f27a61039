using System.Collections.Concurrent;
using System.Diagnostics;
using System.IO.Pipes;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace DiracGrid.Workbook;

/// <summary>
/// One process of the real kernel, spoken to in JSON lines over its standard streams. In this mode it opens no port.
/// </summary>
internal sealed class KernelSession : IDisposable
{
    private const int LinesOfCrashReport = 5;
    private static readonly TimeSpan TimeToDie = TimeSpan.FromSeconds(5);

    private readonly Process _process;
    private readonly ConcurrentDictionary<string, Request> _pending = new();
    private readonly SemaphoreSlim _writing = new(1);
    private readonly AnonymousPipeServerStream _stopPipe = new(PipeDirection.Out, HandleInheritability.Inheritable);
    private int _requests;

    /// <param name="folder">Where it works.</param>
    /// <param name="maxHeap">The most bytes that its objects may take, or null for no limit.</param>
    public KernelSession(string folder, long? maxHeap = null)
    {
        // The kernel asks for .NET 10, and a reader may have only a later one.
        string[] program = ["exec", "--roll-forward", "Major", KernelTool.Assembly];
        var start = Dotnet.StartInfo(folder, [.. program, "stdio", "--working-dir", folder]);
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        start.StandardInputEncoding = utf8;
        start.StandardOutputEncoding = utf8;
        foreach (var (name, value) in KernelTool.Variables)
            start.Environment[name] = value;
        if (maxHeap is not null)
            start.Environment["DOTNET_GCHeapHardLimit"] = $"{maxHeap:X}";
        StopPipe = _stopPipe.GetClientHandleAsString();
        _process = Process.Start(start)!;
        Ended = ReadAsync();
    }

    /// <summary>Completes, with the reason, when the process is gone.</summary>
    public Task<string> Ended { get; }

    /// <summary>The bytes of memory that the process holds now.</summary>
    public long Memory
    {
        get
        {
            try
            {
                _process.Refresh();
                return _process.WorkingSet64;
            }
            catch (InvalidOperationException)
            {
                // It has just ended.
                return 0;
            }
        }
    }

    /// <summary>The kernel's handle of the pipe on which it is told to stop a request.</summary>
    public string StopPipe { get; }

    /// <summary>Sends a command and reports its events. Returns its error, or null if it succeeded.</summary>
    public async Task<string?> SendAsync(
        string commandType,
        object command,
        Action<string, JsonNode>? report = null,
        CancellationToken stop = default
    )
    {
        string token = $"request{Interlocked.Increment(ref _requests)}";
        var outcome = new TaskCompletionSource<string?>(TaskCreationOptions.RunContinuationsAsynchronously);
        _pending[token] = new Request(report, outcome);
        var envelope = new
        {
            token,
            commandType,
            command,
        };
        await WriteAsync(JsonSerializer.Serialize(envelope));
        using var stopping = stop.Register(() => _stopPipe.Write(Encoding.ASCII.GetBytes(token + "\n")));
        await Task.WhenAny((Task)outcome.Task, Ended);
        _pending.TryRemove(token, out _);
        return outcome.Task.IsCompleted ? await outcome.Task : await Ended;
    }

    public Task<string?> SubmitAsync(string code, Action<string, JsonNode>? report = null) =>
        SendAsync("SubmitCode", new { code }, report);

    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit(TimeToDie);
        _process.Dispose();
        _stopPipe.DisposeLocalCopyOfClientHandle();
        _stopPipe.Dispose();
    }

    private async Task WriteAsync(string line)
    {
        await _writing.WaitAsync();
        try
        {
            await _process.StandardInput.WriteLineAsync(line);
        }
        catch (IOException)
        {
            // The process is gone, and Ended says why.
        }
        finally
        {
            _writing.Release();
        }
    }

    private async Task<string> ReadAsync()
    {
        var events = _process.StandardOutput;
        var errors = _process.StandardError.ReadToEndAsync();
        while (await events.ReadLineAsync() is { } line)
        {
            if (Parse(line) is { } envelope)
                Deliver(envelope);
        }

        var crashReport = (await errors).Split('\n').Take(LinesOfCrashReport);
        return $"The kernel stopped. {string.Join('\n', crashReport)}";
    }

    /// <summary>Hands an event to the request that caused it.</summary>
    private void Deliver(JsonNode envelope)
    {
        string? kind = (string?)envelope["eventType"];
        string? token = (string?)envelope["command"]?["token"];
        var body = envelope["event"];
        if (kind is null || token is null || body is null)
            return;

        // The parts of a command carry its token, a dot and a number.
        string requestToken = token.Split('.')[0];
        if (!_pending.TryGetValue(requestToken, out var request))
            return;

        if (kind is not ("CommandSucceeded" or "CommandFailed"))
        {
            request.Report?.Invoke(kind, body);
            return;
        }

        // The end of a part is not the end of the command.
        if (token != requestToken)
            return;

        if (kind == "CommandFailed")
            request.Error.TrySetResult((string?)body["message"] ?? "The cell failed.");
        else
            request.Error.TrySetResult(null);
    }

    /// <summary>A program that a cell starts may write anything to the same stream.</summary>
    private static JsonNode? Parse(string line)
    {
        try
        {
            return line.StartsWith("{\"", StringComparison.Ordinal) ? JsonNode.Parse(line) : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private sealed record Request(Action<string, JsonNode>? Report, TaskCompletionSource<string?> Error);
}
