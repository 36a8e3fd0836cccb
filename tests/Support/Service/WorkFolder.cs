using AreaActors.Planning;

namespace AreaActors.TestSupport;

/// <summary>A temporary folder that holds a layout, and whatever else a run writes.</summary>
internal sealed class WorkFolder : TempFolder
{
    public WorkFolder(Layout layout)
    {
        Layout = layout;
        File.WriteAllText(LayoutFile, layout.ToJson());
    }

    public Layout Layout { get; }

    public string LayoutFile => PathOf("layout.json");
}
