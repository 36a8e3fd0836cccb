using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace AreaActors.TestSupport;

/// <summary>A certificate authority that lives for one test.</summary>
internal sealed class Authority
{
    private readonly TempFolder folder;
    private readonly X509Certificate2 root;

    public Authority(TempFolder folder, string name, params Authority[] alsoTrusted)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        this.folder = folder;
        root = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-9), DateTimeOffset.UtcNow.AddDays(9));
        TrustFile = folder.PathOf($"{name}.pem");
        File.WriteAllLines(TrustFile, alsoTrusted.Prepend(this).Select(authority => authority.root.ExportCertificatePem()));
    }

    /// <summary>The PEM file of the authorities that this one's nodes trust.</summary>
    public string TrustFile { get; }

    /// <summary>Writes a node's PKCS#12 file, and gives its path.</summary>
    public string Issue(string node, int daysLeft = 1)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var signed = new CertificateRequest($"CN={node}", key, HashAlgorithmName.SHA256).Create(
            root,
            DateTimeOffset.UtcNow.AddDays(-5),
            DateTimeOffset.UtcNow.AddDays(daysLeft),
            Guid.NewGuid().ToByteArray()
        );
        using var withKey = signed.CopyWithPrivateKey(key);
        var path = folder.PathOf($"{node}.pfx");
        File.WriteAllBytes(path, withKey.Export(X509ContentType.Pkcs12));
        return path;
    }

    /// <summary>The options that give a node of <c>serve</c> a new certificate.</summary>
    public string[] OptionsFor(int clusterPort) =>
        ["--cluster-certificate", Issue($"node-{clusterPort}"), "--cluster-authority", TrustFile];
}
