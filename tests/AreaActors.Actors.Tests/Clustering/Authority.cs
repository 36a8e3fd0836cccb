using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace AreaActors.Actors.Tests;

/// <summary>A certificate authority for one test.</summary>
internal sealed class Authority
{
    private readonly Scratch scratch;
    private readonly X509Certificate2 root;

    public Authority(Scratch scratch, string name)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        (this.scratch, root, File) = (scratch, request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-9), DateTimeOffset.UtcNow.AddDays(9)), scratch.PathOf($"{name}.pem"));
        System.IO.File.WriteAllText(File, root.ExportCertificatePem());
    }

    public string File { get; }

    /// <summary>Writes a node's PKCS#12 file, and gives its path.</summary>
    public string Issue(string node, int daysLeft = 1)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var signed = new CertificateRequest($"CN={node}", key, HashAlgorithmName.SHA256)
            .Create(root, DateTimeOffset.UtcNow.AddDays(-5), DateTimeOffset.UtcNow.AddDays(daysLeft), Guid.NewGuid().ToByteArray());
        using var withKey = signed.CopyWithPrivateKey(key);
        var path = scratch.PathOf($"{node}.pfx");
        System.IO.File.WriteAllBytes(path, withKey.Export(X509ContentType.Pkcs12));
        return path;
    }
}
