using System.CommandLine;
using AreaActors.Cli.Options;
using AreaActors.Cli.Results;
using AreaActors.Cli.Stocktakes;
using AreaActors.Files.Tables;
using AreaActors.Planning;
using AreaActors.Planning.Text;
using AreaActors.Web.Access;
using AreaActors.Web.Http;
using AreaActors.Web.Settings;

namespace AreaActors.Cli.Commands;

/// <summary><c>stocktake</c>: holds a running store against a count of its grid, and corrects it.</summary>
internal static class StocktakeCommand
{
    /// <summary>Outlasts a failover, and the wait for an order to fall overdue.</summary>
    private static readonly TimeSpan CallTimeout = TimeSpan.FromMinutes(2);

    public static Command Create()
    {
        var file = new Argument<string>("FILE")
        {
            Description = "A table of every bag on the grid, with the columns bag, flight, x, y and optionally due.",
        };
        var url = new UrlOption();
        var apply = new Option<bool>("--apply")
        {
            Description = "Make the store agree with the file. It must be paused. Stored bags that the file lacks are removed.",
        };
        var confirm = new Option<bool>("--confirm")
        {
            Description =
                "Apply it even if it changes over a tenth of the bags, takes bags from requests or brings back delivered ones.",
        };
        var command = new Command(
            "stocktake",
            $"Show where a running store differs from a count of its bags, and correct it. Sends the key in {ServerSettings.ApiKeyVariable}.\n"
                + $"Example: area-actors stocktake count.csv --url {ListenAddresses.Default}"
        )
        {
            file,
            url,
            apply,
            confirm,
        };
        command.SetAction(
            (parsed, cancellation) =>
                RunAsync(
                    parsed.GetRequiredValue(file),
                    url.Read(parsed),
                    parsed.GetValue(apply),
                    parsed.GetValue(confirm),
                    parsed.InvocationConfiguration,
                    cancellation
                )
        );
        return command;
    }

    private static async Task<int> RunAsync(
        string path,
        Uri store,
        bool apply,
        bool isConfirmed,
        InvocationConfiguration console,
        CancellationToken cancellation
    )
    {
        var text = TextFile.ReadText(path, TableReader.MostMegabytes);
        var keys = new ServerOptions { ApiKey = Environment.GetEnvironmentVariable(ServerSettings.ApiKeyVariable) };
        keys.Check();

        // The first call is not repeated, so that a wrong address is told at once.
        using var client = new RetryingClient(store, keys.ApiKey, ServerSettings.ApiKeyVariable, console.Error)
        {
            Timeout = TimeSpan.Zero,
        };
        var books = new StoreBooks(client, cancellation);
        var layout = await books.GetLayoutAsync();
        client.Timeout = CallTimeout;

        var stocktake = new Stocktake(StocktakeFile.Parse(text, path, layout), layout, books, console.Error);
        if (apply)
        {
            await books.RequirePauseAsync();
        }

        var differences = await stocktake.CompareAsync();
        differences.Write(console.Output);
        if (differences.Count == 0)
        {
            return ExitCode.Done;
        }

        var doubts = await books.DoubtsAboutAsync(differences);
        doubts.ForEach(doubt => console.Output.WriteLine($"check     {Wording.Printable(doubt)}"));
        if (!apply)
        {
            var options = doubts.Count > 0 ? "--apply --confirm" : "--apply";
            await console.Error.WriteLineAsync($"Nothing was changed. To correct the store, pause it and add {options}.");
            return ExitCode.Done;
        }

        if (doubts.Count > 0 && !isConfirmed)
        {
            throw new BadInputException(
                $"{path}: nothing was changed. {Wording.Printable(doubts[0])} "
                    + "Read the lines marked \"check\". If the count is right, add --confirm."
            );
        }

        var remaining = await stocktake.ApplyAsync(differences, cancellation);
        if (remaining.Count == 0)
        {
            await console.Output.WriteLineAsync("The store now agrees with the file. It is still paused.");
            return ExitCode.Done;
        }

        await console.Output.WriteLineAsync("These differences remain:");
        remaining.Write(console.Output);
        foreach (var (bag, reason) in books.Refusals.OrderBy(refusal => refusal.Key, StringComparer.Ordinal))
        {
            await console.Error.WriteLineAsync($"Refused for {Wording.Quote(bag)}: {reason}");
        }

        return ExitCode.Failed;
    }
}
