using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using NetMQ;
using NetMQ.Sockets;

namespace DiracGrid.Workbook.Tests;

/// <summary>Starts the workbook's kernel and speaks Jupyter's protocol to it, with no code of the product's.</summary>
public sealed class JupyterClient : IDisposable
{
    private const string Delimiter = "<IDS|MSG>";

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly Scratch _scratch = new();
    private readonly string _key = Guid.NewGuid().ToString();
    private readonly Process _kernel;
    private readonly DealerSocket _shell;
    private readonly SubscriberSocket _outputs;

    public JupyterClient()
    {
        var settings = new JsonObject
        {
            ["transport"] = "tcp",
            ["ip"] = "127.0.0.1",
            ["key"] = _key,
        };
        var listeners = ((string[])["shell", "iopub", "stdin", "control", "hb"]).ToDictionary(
            name => name,
            _ => new TcpListener(IPAddress.Loopback, 0)
        );
        foreach (var (name, listener) in listeners)
        {
            listener.Start();
            settings[$"{name}_port"] = ((IPEndPoint)listener.LocalEndpoint).Port;
        }

        listeners.Values.ToList().ForEach(listener => listener.Dispose());
        File.WriteAllText(Path.Combine(_scratch.Folder, "connection.json"), settings.ToJsonString());
        _kernel = _scratch.StartWorkbook(FrontEnd.Command, "connection.json");
        _shell = new DealerSocket($">tcp://127.0.0.1:{settings["shell_port"]}");
        _outputs = new SubscriberSocket($">tcp://127.0.0.1:{settings["iopub_port"]}");
        _outputs.SubscribeToAnyTopic();

        // A subscriber misses all that is published before it has joined.
        do Send("kernel_info_request", new { });
        while (!_outputs.Poll(PollEvents.PollIn, TimeSpan.FromSeconds(0.5)).HasIn() && !_kernel.HasExited);
    }

    /// <summary>Runs a cell. Returns the content of the reply, and each output with its type under "msg_type".</summary>
    public (JsonNode Reply, List<JsonNode> Outputs) Run(
        string code,
        string cellId = null,
        bool stopsWhenItPrints = false
    )
    {
        string request = Send("execute_request", new { code }, cellId);
        var outputs = new List<JsonNode>();
        while (Answer(_outputs, request) is var message && $"{message["execution_state"]}" != "idle")
        {
            string type = $"{message["msg_type"]}";
            if (type is not ("status" or "execute_input"))
                outputs.Add(message);
            if (stopsWhenItPrints && type == "stream")
            {
                Send("interrupt_request", new { });
                stopsWhenItPrints = false;
            }
        }

        return (Answer(_shell, request), outputs);
    }

    /// <summary>Sends a request that has no outputs, and returns the content of its reply.</summary>
    public JsonNode Ask(string type, object content) => Answer(_shell, Send(type, content));

    public void Dispose()
    {
        _kernel.Kill(entireProcessTree: true);
        _kernel.WaitForExit();
        _kernel.Dispose();
        _shell.Dispose();
        _outputs.Dispose();
        _scratch.Dispose();
    }

    private static JsonNode Answer(NetMQSocket socket, string request)
    {
        while (true)
        {
            List<string> frames = null;
            Assert.True(socket.TryReceiveMultipartStrings(Patience, ref frames), "The kernel does not answer.");

            // After the delimiter come the signature, the header, the parent's header, the metadata and the content.
            var parts = frames
                .SkipWhile(frame => frame != Delimiter)
                .Skip(2)
                .Select(part => JsonNode.Parse(part))
                .ToList();
            parts[3]["msg_type"] = $"{parts[0]["msg_type"]}";
            if ($"{parts[1]["msg_id"]}" == request)
                return parts[3];
        }
    }

    private string Send(string type, object content, string cellId = null)
    {
        string id = Guid.NewGuid().ToString();
        object[] objects =
        [
            new
            {
                msg_id = id,
                msg_type = type,
                version = "5.3",
            },
            new { },
            new { cellId },
            content,
        ];
        string[] parts = Array.ConvertAll(objects, part => JsonSerializer.Serialize(part));
        byte[] signature = HMACSHA256.HashData(
            Encoding.UTF8.GetBytes(_key),
            Encoding.UTF8.GetBytes(string.Concat(parts))
        );
        string[] frames = [Delimiter, Convert.ToHexStringLower(signature), .. parts];
        _shell.SendMultipartBytes(frames.Select(Encoding.UTF8.GetBytes));
        return id;
    }
}
