using System.Net;
using System.Net.Sockets;
using MQTTnet;
using MQTTnet.Formatter;

namespace AreaActors.TestSupport;

/// <summary>A real MQTT broker on a loopback port, which can be killed and started again.</summary>
internal sealed class Mosquitto(TempFolder folder, params string[] settings) : IDisposable
{
    private ToolProcess? process;

    public static string? Program { get; } = Find("mosquitto");

    public int Port { get; } = FreePorts.Next();

    public string Url => $"mqtt://127.0.0.1:{Port}";

    /// <summary>A program's path, or null if it is not installed.</summary>
    public static string? Find(string program) =>
        $"{Environment.GetEnvironmentVariable("PATH")}{Path.PathSeparator}/usr/sbin"
            .Split(Path.PathSeparator)
            .Select(directory => Path.Combine(directory, program))
            .FirstOrDefault(File.Exists);

    public async Task StartAsync()
    {
        string[] lines =
        [
            $"user {Environment.UserName}",
            "set_tcp_nodelay true",
            $"listener {Port} 127.0.0.1",
            .. settings.DefaultIfEmpty("allow_anonymous true"),
        ];
        process = new ToolProcess(
            ["-c", folder.Write("mosquitto.conf", string.Join('\n', lines) + "\n")],
            program: Program ?? "mosquitto"
        );
        await Wait.UntilAsync("the broker listens", () =>
            process.HasExited ? throw new InvalidOperationException(process.Output) : IsListening()
        );
    }

    public async Task<IMqttClient> ConnectAsync()
    {
        var client = new MqttClientFactory().CreateMqttClient();
        var options = new MqttClientOptionsBuilder()
            .WithTcpServer("127.0.0.1", Port)
            .WithProtocolVersion(MqttProtocolVersion.V311)
            .WithNoKeepAlive();
        Assert.Equal(MqttClientConnectResultCode.Success, (await client.ConnectAsync(options.Build())).ResultCode);
        return client;
    }

    /// <summary>Kills it.</summary>
    public void Dispose()
    {
        process?.Dispose();
        process = null;
    }

    private bool IsListening()
    {
        using var probe = new TcpClient(AddressFamily.InterNetwork);
        try
        {
            probe.Connect(IPAddress.Loopback, Port);
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
