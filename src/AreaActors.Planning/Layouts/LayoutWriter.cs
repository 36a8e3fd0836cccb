using System.Text.Encodings.Web;
using System.Text.Json;
using static System.FormattableString;

namespace AreaActors.Planning.Layouts;

/// <summary>Writes a layout with its keys in a fixed order, and with one line for each area, deck, port and obstacle.</summary>
internal static class LayoutWriter
{
    public static string Write(Layout layout)
    {
        var floor = layout is { Convoys: true, LatencySeconds: 0 }
            ? ""
            : $", \"convoys\": {(layout.Convoys ? "true" : "false")}, \"latencySeconds\": {Number(layout.LatencySeconds)}";
        var usual = new Layout();
        if ((layout.MassKg, layout.RollingFriction, layout.Recovery) != (usual.MassKg, usual.RollingFriction, usual.Recovery))
        {
            floor += $", \"massKg\": {Number(layout.MassKg)}, \"rollingFriction\": {Number(layout.RollingFriction)}";
            floor += $", \"recovery\": {Number(layout.Recovery)}";
        }

        string[] members =
        [
            $"\"version\": {LayoutReader.Version}",
            $"\"name\": {Quoted(layout.Name)}",
            $"\"width\": {layout.Width}",
            $"\"height\": {layout.Height}",
            $"\"cell\": {{\"width\": {Number(layout.CellWidthMetres)}, \"depth\": {Number(layout.CellDepthMetres)}}}",
            $"\"shuttle\": {{\"maxSpeed\": {Number(layout.MaxSpeed)}, \"acceleration\": {Number(layout.Acceleration)}{floor}}}",
            $"\"loadSeconds\": {Number(layout.LoadSeconds)}",
            $"\"unloadSeconds\": {Number(layout.UnloadSeconds)}",
            List("areas", layout.Areas.Select(area => Members(area.Id, area.FromX, area.ToX))),
            .. layout.Decks.Count > 0
                ? [List("decks", layout.Decks.Select(deck => Members(deck.Id, deck.FromX, deck.ToX)))]
                : Array.Empty<string>(),
            List("inputs", layout.Inputs.Select(Members)),
            List("outputs", layout.Outputs.Select(Members)),
            $"\"lanes\": {{\"rows\": [{string.Join(", ", layout.LaneRows.Order())}], \"columns\": [{string.Join(", ", layout.LaneColumns.Order())}]}}",
            List("obstacles", layout.Obstacles.OrderBy(cell => cell.X).ThenBy(cell => cell.Y).Select(Members)),
        ];
        return $"{{\n  {string.Join(",\n  ", members)}\n}}\n";
    }

    private static string List(string key, IEnumerable<string> objects) =>
        string.Join(",\n", objects.Select(members => $"    {{{members}}}")) is { Length: > 0 } lines
            ? $"\"{key}\": [\n{lines}\n  ]"
            : $"\"{key}\": []";

    private static string Members(string id, int fromX, int toX) => $"\"id\": {Quoted(id)}, \"fromX\": {fromX}, \"toX\": {toX}";

    private static string Members(Port port) => $"\"id\": {Quoted(port.Id)}, {Members(port.Cell)}";

    private static string Members(Cell cell) => $"\"x\": {cell.X}, \"y\": {cell.Y}";

    // JSON has no NaN or infinity. As text, they are refused like any other wrong measure.
    private static string Number(double value) => double.IsFinite(value) ? Invariant($"{value}") : Invariant($"\"{value}\"");

    private static string Quoted(string text) =>
        $"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";
}
