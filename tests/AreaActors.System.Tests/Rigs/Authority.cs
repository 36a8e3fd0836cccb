using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace AreaActors.SystemTests;

/// <summary>A certificate authority that lives for one test.</summary>
internal sealed class Authority
{
    private readonly WorkFolder folder;
    private readonly X509Certificate2 root;

    public Authority(WorkFolder folder, string name)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        (this.folder, root) = (folder, request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-2), DateTimeOffset.UtcNow.AddDays(2)));
    }

    /// <summary>Gives a node a certificate, and has it trust this authority and any others.</summary>
    public void Enrol(ServeNode node, params Authority[] alsoTrusted)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var signed = new CertificateRequest($"CN=node-{node.ClusterPort}", key, HashAlgorithmName.SHA256)
            .Create(root, DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1), Guid.NewGuid().ToByteArray());
        using var withKey = signed.CopyWithPrivateKey(key);
        var (certificate, authorities) = (folder.PathOf($"{node.ClusterPort}.pfx"), folder.PathOf($"{node.ClusterPort}.pem"));
        File.WriteAllBytes(certificate, withKey.Export(X509ContentType.Pkcs12));
        File.WriteAllLines(authorities, alsoTrusted.Prepend(this).Select(authority => authority.root.ExportCertificatePem()));
        node.Options.AddRange(["--cluster-certificate", certificate, "--cluster-authority", authorities]);
    }
}
