namespace AreaActors.Web.Settings;

/// <summary>A key, and what its holder is called and may do. Not a record, so that printing it never shows the key.</summary>
internal sealed class CallerKey(string setting, string key, string name, bool mayChange)
{
    /// <summary>Where it is set, for messages.</summary>
    public string Setting => setting;

    public string Key => key;

    public string Name => name;

    public bool MayChange => mayChange;
}
