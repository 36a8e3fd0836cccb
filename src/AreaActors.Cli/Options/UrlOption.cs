using System.CommandLine;
using AreaActors.Planning;
using AreaActors.Web.Access;

namespace AreaActors.Cli.Options;

/// <summary><c>--url</c>: the running store that a command calls.</summary>
internal sealed class UrlOption : Option<string>
{
    public UrlOption()
        : base("--url")
    {
        Description = "The store, or any of its nodes.";
        HelpName = "URL";
        DefaultValueFactory = _ => ListenAddresses.Default;
    }

    public Uri Read(ParseResult parsed) =>
        Uri.TryCreate(parsed.GetValue(this), UriKind.Absolute, out var store)
        && store is { Scheme: "http" or "https", UserInfo: "" }
            ? store
            : throw new BadInputException($"--url must be the store's address, such as {ListenAddresses.Default}.");
}
