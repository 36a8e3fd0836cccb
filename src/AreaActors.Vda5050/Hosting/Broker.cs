using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using AreaActors.Planning;
using AreaActors.Planning.Text;
using AreaActors.Web.Access;
using MQTTnet;
using MQTTnet.Formatter;

namespace AreaActors.Vda5050.Hosting;

/// <summary>How to reach the MQTT broker. Not a record, so that printing it never shows the password.</summary>
internal sealed class Broker
{
    public const string PasswordVariable = "AREAACTORS_BROKER_PASSWORD";

    private readonly Uri url;
    private readonly string? password;
    private readonly X509Certificate2Collection? authorities;
    private readonly X509Certificate2Collection ownCertificates;

    /// <exception cref="BadInputException">It is wrong, or unsafe.</exception>
    public Broker(string address, string? password, string? authorityFile, bool allowsUnencrypted, ClientCertificate? own = null)
    {
        // The address is never quoted, since it may hold a password.
        url =
            Uri.TryCreate(address, UriKind.Absolute, out var parsed)
            && parsed is { Scheme: "mqtt" or "mqtts", Host.Length: > 0, Port: not 0, PathAndQuery: "/" or "" }
                ? parsed
                : throw new BadInputException(
                    "--broker must be an address such as mqtt://127.0.0.1:1883 or mqtts://USER@HOST:8883."
                );
        this.password = string.IsNullOrEmpty(password) ? null : password;
        var problem =
            url.UserInfo.Contains(':', StringComparison.Ordinal)
                ? $"--broker holds a password, which every process on this machine can read. Put it in {PasswordVariable}."
            : this.password is not null && url.UserInfo.Length == 0
                ? $"{PasswordVariable} is set, so --broker needs a user, as in mqtts://USER@HOST:8883."
            : !HasTls && authorityFile is not null ? "--broker-authority is for TLS. Begin --broker with mqtts://."
            : !HasTls && own is not null ? "--broker-certificate is for TLS. Begin --broker with mqtts://."
            : !HasTls && !allowsUnencrypted && !ListenAddresses.IsLoopback(url.IdnHost)
                ? $"{Address} is beyond loopback, and anyone on the way could steer the vehicles. Use mqtts://, or give --broker-allow-unencrypted."
            : null;
        authorities =
            problem is not null ? throw new BadInputException(problem)
            : authorityFile is null ? null
            : ReadAuthorities(authorityFile);
        ownCertificates = own?.Read() ?? [];
    }

    public string Address => $"{url.Scheme}://{url.Host}:{Port}";

    public bool HasTls => url.Scheme == "mqtts";

    private int Port =>
        url.Port > 0 ? url.Port
        : HasTls ? 8883
        : 1883;

    /// <summary>The session is clean, so nothing old is ever delivered. MQTT 3.1.1 is all that the standard asks of a broker.</summary>
    public MqttClientOptions OptionsFor(string clientId)
    {
        var options = new MqttClientOptionsBuilder()
            .WithTcpServer(url.IdnHost, Port)
            .WithProtocolVersion(MqttProtocolVersion.V311)
            .WithClientId(clientId)
            .WithCleanSession()
            .WithKeepAlivePeriod(TimeSpan.FromSeconds(5))
            .WithTimeout(TimeSpan.FromSeconds(10));
        if (url.UserInfo.Length > 0)
        {
            options.WithCredentials(Uri.UnescapeDataString(url.UserInfo), password);
        }

        if (HasTls)
        {
            options.WithTlsOptions(tls =>
                tls.UseTls()
                    .WithTargetHost(url.IdnHost)
                    .WithClientCertificates(ownCertificates)
                    .WithTrustChain(authorities)
                    .WithRevocationMode(X509RevocationMode.NoCheck)
                    .WithCertificateValidationHandler(shown => shown.SslPolicyErrors == SslPolicyErrors.None)
            );
        }

        // The usual 8 KiB would have thousands of vehicles' states wait for one another.
        var built = options.Build();
        ((MqttClientTcpOptions)built.ChannelOptions).BufferSize = 1024 * 1024;
        return built;
    }

    private static X509Certificate2Collection ReadAuthorities(string path)
    {
        var certificates = new X509Certificate2Collection();
        try
        {
            certificates.ImportFromPem(TextFile.ReadText(path, limitMegabytes: 4));
        }
        catch (CryptographicException)
        {
            certificates.Clear();
        }

        return certificates.Count > 0
            ? certificates
            : throw new BadInputException($"{path}: no certificate can be read. Give the broker's authority as a PEM file.");
    }
}
