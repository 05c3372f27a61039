using System.Diagnostics;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace DiracGrid.Workbook;

/// <summary>One process of the real kernel, spoken to in JSON lines over its standard streams. In this mode it opens no port.</summary>
internal sealed class KernelSession : IDisposable
{
    private readonly Process _process;
    private readonly Task<string> _errors;
    private int _submissions;

    public KernelSession(string folder)
    {
        var start = Dotnet.StartInfo(folder, [KernelTool.Assembly, "stdio", "--working-dir", folder]);
        start.StandardInputEncoding = start.StandardOutputEncoding = new UTF8Encoding(false);
        foreach (var (name, value) in KernelTool.Variables) start.Environment[name] = value;
        _process = Process.Start(start)!;
        _errors = _process.StandardError.ReadToEndAsync();
    }

    /// <summary>Runs one cell. After a timeout or a crash the session is of no further use.</summary>
    public async Task<CellResult> RunAsync(string code, TimeSpan timeout, CancellationToken cancellation)
    {
        var result = new CellResult();
        string token = $"cell{++_submissions}";
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(timeout);
        try
        {
            await _process.StandardInput.WriteLineAsync(JsonSerializer.Serialize(new { token, commandType = "SubmitCode", command = new { code } }).AsMemory(), limit.Token);
            while (await _process.StandardOutput.ReadLineAsync(limit.Token).AsTask().WaitAsync(limit.Token) is { } line)
            {
                if (!line.StartsWith("{\"", StringComparison.Ordinal)) continue;
                var envelope = JsonNode.Parse(line)!;
                var (kind, body) = ((string?)envelope["eventType"], envelope["event"]);
                if (kind is null || body is null) continue;
                if (kind is "CommandSucceeded" or "CommandFailed" && (string?)envelope["command"]?["token"] == token)
                    return kind == "CommandFailed" ? result.Fail((string?)body["message"] ?? "The cell failed.") : result;
                result.Add(kind, body);
            }

            return result.Fail($"The kernel stopped. {string.Join('\n', (await _errors.WaitAsync(limit.Token)).Split('\n').Take(5))}");
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return result.Fail($"The cell was still running after {timeout.TotalSeconds} s, and was stopped. Use --timeout to allow more.");
        }
        catch (IOException failure)
        {
            return result.Fail($"The kernel stopped. {failure.Message}");
        }
    }

    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit(TimeSpan.FromSeconds(5));
        _process.Dispose();
    }
}
