using System.Text;
using AreaActors.Planning.Layouts;
using AreaActors.Planning.Text;

namespace AreaActors.Planning;

public sealed partial class Layout
{
    private static readonly Lazy<Layout> Embedded = new(() =>
    {
        const string Resource = "same-side-1x10.json";
        using var reader = new StreamReader(typeof(Layout).Assembly.GetManifestResourceStream(Resource)!);
        return Parse(reader.ReadToEnd(), Resource);
    });

    /// <summary>The paper's best store: 1,950 places on 159 by 14 cells, with five areas and four inputs.</summary>
    public static Layout Paper => Embedded.Value;

    /// <summary>What is allowed but probably not meant, as lines fit to show.</summary>
    internal IReadOnlyList<string> Warnings { get; set; } = [];

    /// <summary>Reads and checks the text of a layout file. Comments and trailing commas are allowed.</summary>
    /// <param name="json">The text.</param>
    /// <param name="sourceName">What messages call the text, such as its file name.</param>
    /// <exception cref="BadInputException">The text is not a sound layout.</exception>
    public static Layout Parse(string json, string sourceName)
    {
        ArgumentNullException.ThrowIfNull(json);
        ArgumentNullException.ThrowIfNull(sourceName);
        return LayoutReader.Read(Encoding.UTF8.GetBytes(json.TrimStart('\uFEFF')), sourceName);
    }

    /// <summary>Reads and checks a layout file in UTF-8, or in what its byte-order mark says.</summary>
    /// <param name="path">The file.</param>
    /// <exception cref="BadInputException">The file cannot be read, or is not a sound layout.</exception>
    public static Layout Read(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return LayoutReader.Read(TextFile.ReadUtf8(path, LayoutReader.MostMegabytes).Span, path);
    }

    /// <summary>The layout as a file. Equal layouts give equal text.</summary>
    public string ToJson() => LayoutWriter.Write(this);
}
