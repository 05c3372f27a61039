using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace DiracGrid.Workbook;

/// <summary>One process of the real kernel, spoken to in JSON lines over its standard streams. In this mode it opens no port.</summary>
internal sealed class KernelSession : IDisposable
{
    private const int LinesOfCrashReport = 5;

    private readonly Process _process;
    private readonly ConcurrentDictionary<string, Request> _pending = new();
    private readonly SemaphoreSlim _writing = new(1);
    private int _requests;

    public KernelSession(string folder)
    {
        var start = Dotnet.StartInfo(folder, [KernelTool.Assembly, "stdio", "--working-dir", folder]);
        start.StandardInputEncoding = start.StandardOutputEncoding = new UTF8Encoding(false);
        foreach (var (name, value) in KernelTool.Variables) start.Environment[name] = value;
        _process = Process.Start(start)!;
        Ended = ReadAsync();
    }

    /// <summary>Completes, with the reason, when the process is gone.</summary>
    public Task<string> Ended { get; }

    /// <summary>Sends a command and reports its events. Returns its error, or null if it succeeded.</summary>
    public async Task<string?> SendAsync(string commandType, object command, Action<string, JsonNode>? report = null)
    {
        string token = $"request{Interlocked.Increment(ref _requests)}";
        var request = _pending[token] = new Request(report, new(TaskCreationOptions.RunContinuationsAsynchronously));
        await WriteAsync(JsonSerializer.Serialize(new { token, commandType, command }));
        await Task.WhenAny((Task)request.Error.Task, Ended);
        _pending.TryRemove(token, out _);
        return request.Error.Task.IsCompleted ? await request.Error.Task : await Ended;
    }

    public Task<string?> SubmitAsync(string code, Action<string, JsonNode>? report = null) => SendAsync("SubmitCode", new { code }, report);

    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit(TimeSpan.FromSeconds(5));
        _process.Dispose();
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
        var (events, errors) = (_process.StandardOutput, _process.StandardError.ReadToEndAsync());
        while (await events.ReadLineAsync() is { } line)
        {
            if (Parse(line) is not { } envelope) continue;
            var (kind, body, token) = ((string?)envelope["eventType"], envelope["event"], (string?)envelope["command"]?["token"]);

            // The parts of a command carry its token, a dot and a number.
            if (kind is null || body is null || token is null || !_pending.TryGetValue(token.Split('.')[0], out var request)) continue;
            if (kind is not ("CommandSucceeded" or "CommandFailed")) request.Report?.Invoke(kind, body);
            else if (_pending.ContainsKey(token)) request.Error.TrySetResult(kind == "CommandFailed" ? (string?)body["message"] ?? "The cell failed." : null);
        }

        return $"The kernel stopped. {string.Join('\n', (await errors).Split('\n').Take(LinesOfCrashReport))}";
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
