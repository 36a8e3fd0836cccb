using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Akka.Event;
using Akka.Remote.Transport.DotNetty;
using AreaActors.Planning;

namespace AreaActors.Actors.Clustering;

/// <summary>
/// Mutual TLS between nodes. Only the cluster's own authority is trusted, never those that the machine trusts for the web.
/// </summary>
internal static class ClusterTls
{
    /// <summary>Null if no certificate is set.</summary>
    public static DotNettySslSetup? From(StoreClusterOptions options)
    {
        if (string.IsNullOrEmpty(options.CertificateFile))
        {
            return string.IsNullOrEmpty(options.AuthorityFile)
                ? null
                : throw new BadInputException(
                    "ShuttleStore:Cluster:AuthorityFile is set without this node's own certificate. Set ShuttleStore:Cluster:CertificateFile too."
                );
        }

        var own = Read(
            options.CertificateFile,
            "a PKCS#12 file, and its password in ShuttleStore:Cluster:CertificatePassword",
            path => X509CertificateLoader.LoadPkcs12FromFile(path, options.CertificatePassword)
        );
        if (!own.HasPrivateKey)
        {
            throw new BadInputException(
                $"{options.CertificateFile} has no private key. Export the certificate together with its key."
            );
        }

        var authorities = string.IsNullOrEmpty(options.AuthorityFile)
            ? null
            : Read(options.AuthorityFile, "a PEM file of certificates", ReadAuthorities);
        if (Distrust(own, own, authorities) is { } reason)
        {
            throw new BadInputException(
                $"The other nodes would refuse {options.CertificateFile}: {reason} Give a current certificate from the cluster's authority."
            );
        }

        return new DotNettySslSetup(
            own,
            suppressValidation: false,
            requireMutualAuthentication: true,
            (peer, _, address, _, log) =>
            {
                var refusal = Distrust(peer, own, authorities);
                if (refusal is not null)
                {
                    log.Warning("Refused the node at {0}: {1}", address, refusal);
                }

                return refusal is null;
            }
        );
    }

    /// <summary>Why a certificate is not one of this cluster's, or null if it is.</summary>
    private static string? Distrust(X509Certificate2? peer, X509Certificate2 own, X509Certificate2Collection? authorities)
    {
        if (peer is null)
        {
            return "it showed no certificate.";
        }

        if (DateTime.Now < peer.NotBefore || DateTime.Now > peer.NotAfter)
        {
            return $"its certificate is valid only from {peer.NotBefore:yyyy-MM-dd} to {peer.NotAfter:yyyy-MM-dd}.";
        }

        if (authorities is null)
        {
            return peer.RawDataMemory.Span.SequenceEqual(own.RawDataMemory.Span)
                ? null
                : "its certificate is not the one that this node has.";
        }

        using var chain = new X509Chain
        {
            ChainPolicy =
            {
                TrustMode = X509ChainTrustMode.CustomRootTrust,
                RevocationMode = X509RevocationMode.NoCheck,
                DisableCertificateDownloads = true,
            },
        };
        chain.ChainPolicy.CustomTrustStore.AddRange(authorities);
        chain.ChainPolicy.ExtraStore.AddRange(authorities);
        return chain.Build(peer) ? null : "its certificate is not signed by an authority in ShuttleStore:Cluster:AuthorityFile.";
    }

    private static X509Certificate2Collection ReadAuthorities(string path)
    {
        var authorities = new X509Certificate2Collection();
        authorities.ImportFromPemFile(path);
        return authorities.Count > 0 ? authorities : throw new CryptographicException("It holds no certificate.");
    }

    private static T Read<T>(string path, string remedy, Func<string, T> read)
    {
        try
        {
            return File.Exists(path) ? read(path) : throw new FileNotFoundException("There is no such file.");
        }
        catch (Exception problem) when (problem is CryptographicException or IOException or UnauthorizedAccessException)
        {
            throw new BadInputException($"{path} cannot be read: {problem.Message} Give {remedy}.", problem);
        }
    }
}
