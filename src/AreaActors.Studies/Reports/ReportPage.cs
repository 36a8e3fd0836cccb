namespace AreaActors.Studies.Reports;

/// <summary>
/// The shell of every report: one file with no script, which loads nothing and follows the reader's light or dark mode.
/// </summary>
internal static class ReportPage
{
    /// <summary>The style sheet, also for a picture that stands alone.</summary>
    public static Html Style { get; } =
        new(
            """
            :root{color-scheme:light dark;--page:#f6f7f9;--card:#fff;--ink:#1c2330;--soft:#5a6577;--rule:#dde1e8;--lane:#fff;--storage:#d9dee7;
            --s0:#1f6fd0;--s1:#d9680f;--s2:#12876b;--s3:#9a4dc4;--s4:#c43a58;--s5:#77700f;
            --h0:#fdf0c2;--h1:#fcd987;--h2:#fab255;--h3:#f2823a;--h4:#dc4f2e;--h5:#ac2334;--h6:#650f36;--out:#c43a5833;--shut:#77700f33}
            @media screen and (prefers-color-scheme:dark){:root{--page:#11151c;--card:#1a202b;--ink:#e6eaf1;--soft:#9ba6b8;--rule:#313a4a;--lane:#0d1016;--storage:#343d4e;
            --s0:#62a6f7;--s1:#f5a054;--s2:#46c9a7;--s3:#c78ceb;--s4:#f07d95;--s5:#cfc65a;
            --h0:#47265f;--h1:#742b78;--h2:#a63470;--h3:#d54c59;--h4:#f17a45;--h5:#fbb452;--h6:#fcf0a0}}
            body{margin:0 auto;padding:24px 16px;max-width:1100px;background:var(--page);color:var(--ink);font:15px/1.45 system-ui,sans-serif;overflow-wrap:anywhere}
            h1{margin:0;font-size:26px}h2{margin:0;font-size:17px}h3{margin:8px 0 0;font-size:14px}p{margin:2px 0 10px;color:var(--soft)}
            section,.tiles div{background:var(--card);border:1px solid var(--rule);border-radius:8px;padding:12px 16px}
            section{margin-top:12px;overflow-x:auto}section svg{display:block;width:100%;min-width:640px}
            .tiles{display:grid;grid-template-columns:repeat(auto-fit,minmax(150px,1fr));gap:12px;margin:16px 0 0}
            dt,dd{margin:0;color:var(--soft);font-size:13px}dt+dd{color:var(--ink);font-size:25px;font-weight:600}
            table{border-collapse:collapse;width:100%;font-variant-numeric:tabular-nums;overflow-wrap:normal}
            th,td{padding:4px 10px;border-bottom:1px solid var(--rule);text-align:right}th:first-child,td:first-child{text-align:left}
            .wide{font-size:13px}.wide th,.wide td{padding:4px 6px}.wide td{white-space:nowrap}.wide th{vertical-align:bottom}.wide tr>:nth-child(-n+3){text-align:left}
            svg text{fill:var(--soft);font:12px system-ui,sans-serif}.rule{stroke:var(--rule)}.line{fill:none;stroke-width:1.6;stroke-linejoin:round}
            .legend{display:flex;flex-wrap:wrap;gap:2px 16px;margin:6px 0 0;font-size:13px}
            .legend+table{margin-top:12px}.legend i{display:inline-block;width:11px;height:11px;margin-right:5px;border:1px solid var(--rule)}
            .verdict{margin:14px 0 0;padding:12px 16px;border:2px solid;border-radius:8px;background:var(--card);font-size:18px;font-weight:600}
            .met{color:var(--s2);font-weight:600}.missed{color:var(--s4);font-weight:600}.facts td{text-align:left;vertical-align:top}.facts thead{display:none}
            .facts td:first-child{white-space:nowrap}
            @page{margin:14mm}@media print{:root{color-scheme:light;--page:#fff}*{print-color-adjust:exact}body{padding:0 1px;font-size:11px}.tiles{grid-template-columns:repeat(3,1fr)}
            h1{font-size:20px}h2,.verdict{font-size:14px}dt,dd,.legend{font-size:10px}dt+dd{font-size:17px}.wide{font-size:8px}.wide td{white-space:normal}
            section,tr{break-inside:avoid}section{overflow:visible}section svg{min-width:0}svg text{font-size:14px}th,td{padding:2px 8px}}
            """
        );

    public static Html Whole(string title, string subtitle, params IEnumerable<Html> parts) =>
        Html.Of(
            $"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>{title}</title><style>{Style}</style></head>
            <body><h1>{title}</h1><p>{subtitle}</p>
            {parts}</body></html>

            """
        );

    public static Html Tiles(params IEnumerable<(string Name, string Value, string Note)> tiles) =>
        Html.Of(
            $"<dl class=\"tiles\">{tiles.Select(tile => Html.Of($"<div><dt>{tile.Name}</dt><dd>{tile.Value}</dd><dd>{tile.Note}</dd></div>"))}</dl>\n"
        );

    public static Html Section(string heading, string note, params IEnumerable<Html> parts) =>
        Html.Of($"<section><h2>{heading}</h2><p>{note}</p>{parts}</section>\n");

    public static Html Table(IEnumerable<string> headings, IEnumerable<IEnumerable<string>> rows)
    {
        var body = rows.Select(row => Html.Of($"<tr>{row.Select(Cell)}</tr>"));
        return Html.Of(
            $"<table><thead><tr>{headings.Select(heading => Html.Of($"<th>{heading}</th>"))}</tr></thead><tbody>{body}</tbody></table>"
        );
    }

    public static Html Verdict(bool isGood, string text) =>
        Html.Of($"<p class=\"verdict {(isGood ? "met" : "missed")}\">{text}</p>\n");

    /// <param name="entries">Each colour is the name of a variable of the style sheet.</param>
    public static Html Legend(IEnumerable<(string Colour, string Name)> entries) =>
        Html.Of(
            $"<p class=\"legend\">{entries.Select(entry => Html.Of($"<span><i style=\"background:var(--{entry.Colour})\"></i>{entry.Name}</span>"))}</p>"
        );

    private static Html Cell(string text) =>
        text is "met" or "MISSED" ? Html.Of($"<td class=\"{text.ToLowerInvariant()}\">{text}</td>") : Html.Of($"<td>{text}</td>");
}
