using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using System.Threading.Channels;

namespace DiracGrid.Workbook;

/// <summary>Speaks Jupyter's protocol to a client, and the stdio protocol to .NET Interactive.</summary>
/// <remarks>That kernel's own Jupyter mode dies when it is interrupted, and opens a port that takes unsigned code.</remarks>
internal sealed class FrontEnd(Wire wire, LibraryKernel kernel)
{
    public const string Command = "kernel";

    public static readonly object Language = new { file_extension = ".cs", mimetype = "text/x-csharp", name = "csharp", pygments_lexer = "csharp" };

    private readonly Channel<Message> _waiting = Channel.CreateUnbounded<Message>();
    private readonly TaskCompletionSource _quit = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Execution _execution = new(wire, kernel);
    private volatile bool _isWanted;

    /// <summary>Serves one client in the current folder, until it says so or dies.</summary>
    public static async Task ServeAsync(string connectionFile)
    {
        using var wire = new Wire(connectionFile);
        using var kernel = new LibraryKernel(Environment.CurrentDirectory);
        await new FrontEnd(wire, kernel).ServeAsync();
    }

    private async Task ServeAsync()
    {
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal =>
        {
            signal.Cancel = true;
            _execution.Stop();
        });
        ParentProcess.WhenGone(() => _quit.TrySetResult());
        wire.Listen(Receive);
        await await Task.WhenAny(_quit.Task, TakeTurnsAsync());
    }

    /// <summary>What needs the kernel waits its turn. The rest is answered at once, on whichever socket it came: VS Code interrupts on the shell.</summary>
    private void Receive(Message request)
    {
        if (request.Type is "execute_request" or "complete_request" or "inspect_request")
        {
            _isWanted = true;
            _waiting.Writer.TryWrite(request);
            return;
        }

        Status(request, "busy");
        if (request.Type == "interrupt_request") _execution.Stop();
        if (PlainReply(request) is { } reply) wire.Reply(request, reply);
        Status(request, "idle");
        if (request.Type == "shutdown_request") _quit.TrySetResult();
    }

    private static object? PlainReply(Message request) => request.Type switch
    {
        "kernel_info_request" => new
        {
            status = "ok",
            protocol_version = Wire.Version,
            implementation = KernelSpec.Name,
            implementation_version = typeof(FrontEnd).Assembly.GetName().Version!.ToString(3),
            language_info = Language,
            banner = "C#, with the DiracGrid library loaded",
        },
        "interrupt_request" => new { status = "ok" },
        "shutdown_request" => new { status = "ok", restart = request.Flag("restart", false) },
        "is_complete_request" => new { status = "unknown" },
        "history_request" => new { status = "ok", history = new JsonArray() },
        "comm_info_request" => new { status = "ok", comms = new JsonObject() },
        _ => null,
    };

    private async Task TakeTurnsAsync()
    {
        _execution.WaitFirstFor(WarmUp.RunAsync(kernel, () => _isWanted));
        int toAbort = 0;
        while (!kernel.Session.Ended.IsCompleted)
        {
            var next = _waiting.Reader.ReadAsync().AsTask();
            if (await Task.WhenAny(next, kernel.Session.Ended) != next) break;
            var request = await next;
            bool isAborted = toAbort-- > 0;
            Status(request, "busy");
            if (request.Type != "execute_request")
            {
                wire.Reply(request, await Hints.ReplyAsync(request, _execution.IsStuck ? null : kernel));
            }
            else
            {
                var reply = isAborted ? new JsonObject { ["status"] = "aborted" } : await _execution.RunAsync(request);

                // After a failure, the cells that were already queued behind it are not run.
                if ((string?)reply["status"] == "error" && request.Flag("stop_on_error", true)) toAbort = _waiting.Reader.Count;
                wire.Reply(request, reply);
            }

            Status(request, "idle");
        }

        throw new WorkbookException(await kernel.Session.Ended);
    }

    private void Status(Message request, string state) => wire.Publish(request, "status", new { execution_state = state });
}
