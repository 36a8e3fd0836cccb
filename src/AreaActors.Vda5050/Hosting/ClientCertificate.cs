using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using AreaActors.Planning;
using AreaActors.Planning.Text;

namespace AreaActors.Vda5050.Hosting;

/// <summary>The files with which the bridge shows the broker who it is. Not a record, so that printing it never shows the password.</summary>
/// <param name="path">PKCS#12 if it ends in .pfx or .p12, and else PEM.</param>
/// <param name="keyPath">The key, for a PEM file that does not hold it.</param>
/// <param name="password">Of the PKCS#12 file, or of the key.</param>
internal sealed class ClientCertificate(string path, string? keyPath, string? password)
{
    public const string PasswordVariable = "AREAACTORS_BROKER_CERTIFICATE_PASSWORD";

    /// <exception cref="BadInputException">It cannot be read, has no key, or is out of date.</exception>
    public X509Certificate2Collection Read()
    {
        try
        {
            var certificate = Path.GetExtension(path).ToUpperInvariant() is ".PFX" or ".P12"
                ? X509CertificateLoader.LoadPkcs12(File.ReadAllBytes(path), password)
                : ReadPem();
            return !certificate.HasPrivateKey
                    ? throw new BadInputException($"{path}: it holds no private key. Export it with its key.")
                : certificate.NotAfter < DateTime.Now
                    ? throw new BadInputException($"{path}: it expired on {certificate.NotAfter:yyyy-MM-dd}. Get a new one.")
                : [certificate];
        }
        catch (Exception problem) when (problem is CryptographicException or ArgumentException)
        {
            throw new BadInputException(
                $"{path}: no certificate with its key can be read. Give a .pfx or .p12 file, or a PEM file and --broker-key. A password goes in {PasswordVariable}.",
                problem
            );
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException($"{path}: it cannot be opened. Check the path in --broker-certificate.", problem);
        }
    }

    private X509Certificate2 ReadPem()
    {
        var (text, key) = (TextFile.ReadText(path, limitMegabytes: 4), TextFile.ReadText(keyPath ?? path, limitMegabytes: 4));
        using var read = string.IsNullOrEmpty(password)
            ? X509Certificate2.CreateFromPem(text, key)
            : X509Certificate2.CreateFromEncryptedPem(text, key, password);

        // TLS on Windows cannot use a key that was read from PEM.
        return X509CertificateLoader.LoadPkcs12(read.Export(X509ContentType.Pkcs12), null);
    }
}
