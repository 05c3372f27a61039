using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using NetMQ;
using NetMQ.Sockets;

namespace DiracGrid.Workbook;

/// <summary>Jupyter's five sockets and its signed messages. One thread owns the sockets, and any thread may send.</summary>
/// <remarks>A message is: route…, delimiter, signature, header, parent's header, metadata, content. See "Messaging in Jupyter", version 5.3.</remarks>
internal sealed class Wire : IDisposable
{
    public const string Version = "5.3";

    private const string Broadcast = "iopub";
    private const int SignedParts = 4;
    private static readonly byte[] Delimiter = "<IDS|MSG>"u8.ToArray();

    private readonly Dictionary<string, NetMQSocket> _sockets = new()
    {
        ["shell"] = new RouterSocket(),
        ["control"] = new RouterSocket(),
        ["stdin"] = new RouterSocket(),
        ["hb"] = new ResponseSocket(),
        [Broadcast] = new PublisherSocket(),
    };

    private readonly NetMQQueue<(string Channel, NetMQMessage Frames)> _outgoing = new();
    private readonly NetMQPoller _poller = [];
    private readonly HashSet<string> _seen = [];
    private readonly string _session = Guid.NewGuid().ToString();
    private readonly byte[] _key;

    public Wire(string connectionFile)
    {
        var connection = JsonNode.Parse(File.ReadAllText(connectionFile)) ?? new JsonObject();
        string host = connection["ip"]?.ToString() is { } ip and not "localhost" ? ip : "127.0.0.1";
        _key = Encoding.UTF8.GetBytes(connection["key"]?.ToString() ?? "");
        if (connection["transport"]?.ToString() != "tcp" || !IPAddress.TryParse(host, out var address) || !IPAddress.IsLoopback(address))
            throw new WorkbookException($"{connectionFile} asks for {connection["transport"]} on {host}. The kernel listens only on tcp, on loopback.");
        if (_key.Length == 0 || connection["signature_scheme"]?.ToString() is not (null or "hmac-sha256"))
            throw new WorkbookException($"{connectionFile} must give a key for hmac-sha256. The kernel takes only signed messages.");

        foreach (var (channel, socket) in _sockets)
        {
            socket.Options.SendHighWatermark = 0; // No output is dropped, however fast it comes.
            socket.Bind($"tcp://{host}:{connection[channel + "_port"]}");
        }
    }

    /// <summary>Starts to pass on every request whose signature is right.</summary>
    public void Listen(Action<Message> receive)
    {
        foreach (string channel in (string[])["shell", "control"])
        {
            _sockets[channel].ReceiveReady += (_, ready) =>
            {
                if (Read(channel, ready.Socket.ReceiveMultipartBytes()) is { } message) receive(message);
            };
            _poller.Add(_sockets[channel]);
        }

        _sockets["hb"].ReceiveReady += (_, ready) => ready.Socket.SendMultipartMessage(ready.Socket.ReceiveMultipartMessage());
        _outgoing.ReceiveReady += (_, _) => SendWaiting();
        _poller.Add(_sockets["hb"]);
        _poller.Add(_outgoing);
        _poller.RunAsync();
    }

    public void Reply(Message request, object content) =>
        Send(request.Channel, request.Route, request.Type.Replace("_request", "_reply", StringComparison.Ordinal), request, content);

    public void Publish(Message parent, string type, object content) => Send(Broadcast, [Encoding.UTF8.GetBytes(type)], type, parent, content);

    public void Dispose()
    {
        _poller.Dispose();
        SendWaiting();
        foreach (var socket in _sockets.Values)
        {
            socket.Options.Linger = TimeSpan.FromMilliseconds(500);
            socket.Dispose();
        }

        _outgoing.Dispose();
        NetMQConfig.Cleanup();
    }

    private void SendWaiting()
    {
        while (_outgoing.TryDequeue(out var next, TimeSpan.Zero)) _sockets[next.Channel].SendMultipartMessage(next.Frames);
    }

    private void Send(string channel, List<byte[]> route, string type, Message parent, object content)
    {
        var header = new { msg_id = Guid.NewGuid(), session = _session, username = "kernel", date = DateTime.UtcNow, msg_type = type, version = Version };
        byte[][] parts = [.. new[] { header, parent.Header, new object(), content }.Select(part => JsonSerializer.SerializeToUtf8Bytes(part))];
        _outgoing.Enqueue((channel, new NetMQMessage([.. route, Delimiter, Sign(parts), .. parts])));
    }

    /// <summary>Null for a message that is malformed, wrongly signed, or sent for a second time.</summary>
    private Message? Read(string channel, List<byte[]> frames)
    {
        int delimiter = frames.FindIndex(frame => frame.AsSpan().SequenceEqual(Delimiter));
        if (delimiter < 0 || frames.Count < delimiter + 2 + SignedParts) return null;
        var (signature, parts) = (frames[delimiter + 1], frames.GetRange(delimiter + 2, SignedParts));
        if (!CryptographicOperations.FixedTimeEquals(signature, Sign(parts)) || !_seen.Add(Encoding.ASCII.GetString(signature))) return null;
        try
        {
            return (JsonNode.Parse(parts[0]), JsonNode.Parse(parts[^1])) is (JsonObject header, JsonObject content)
                ? new Message(channel, frames[..delimiter], header, content)
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private byte[] Sign(IEnumerable<byte[]> parts)
    {
        using var hash = IncrementalHash.CreateHMAC(HashAlgorithmName.SHA256, _key);
        foreach (byte[] part in parts) hash.AppendData(part);
        return Encoding.ASCII.GetBytes(Convert.ToHexStringLower(hash.GetCurrentHash()));
    }
}
