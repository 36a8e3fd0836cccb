using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Configuration;
using Akka.Serialization;
using AreaActors.Domain.Protocol;
using Google.Protobuf;

namespace AreaActors.Actors.Journal;

/// <summary>
/// All that is stored or sent, as Protobuf. The identifier and the manifests are in every journal: never change one.
/// </summary>
internal sealed class StoreSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    public const int Id = 20160212;
    public const string EntryManifest = "entry";

    /// <summary>
    /// An entry that starts with a new owner's activation. It is told apart so that pruning can leave the fence standing.
    /// </summary>
    public const string ActivationManifest = "activation";

    public const string SnapshotManifest = "snapshot";

    private static readonly (Type Type, string Manifest, MessageParser Parser)[] Sent =
    [
        (typeof(Mail), "input", Mail.Parser),
        (typeof(Reply), "reply", Reply.Parser),
        (typeof(ToArea), "to-area", ToArea.Parser),
        (typeof(Locate), "locate", Locate.Parser),
        (typeof(Located), "located", Located.Parser),
        (typeof(Away), "away", Away.Parser),
    ];

    public override int Identifier => Id;

    /// <summary>
    /// Works on a system that is already running, so a host's own needs no settings for it. It must go through the settings,
    /// since Akka rebuilds its serializers from them whenever an extension adds its defaults.
    /// </summary>
    public static void Register(ActorSystem system)
    {
        var types = Sent.Select(form => form.Type).Append(typeof(JournalEntry)).Append(typeof(Snapshot));
        system.Settings.InjectTopLevelFallback(
            ConfigurationFactory.ParseString(
                $$"""
                akka.actor {
                  serializers.area-actors = {{Hocon.NameOf(typeof(StoreSerializer))}}
                  serialization-bindings {
                    {{string.Join('\n', types.Select(type => $"{Hocon.NameOf(type)} = area-actors"))}}
                  }
                }
                """
            )
        );
    }

    public static string ManifestOf(JournalEntry entry) =>
        entry.Events is [{ BodyCase: Event.BodyOneofCase.ActivatedMs }, ..] ? ActivationManifest : EntryManifest;

    public override string Manifest(object o) =>
        o switch
        {
            JournalEntry entry => ManifestOf(entry),
            Snapshot => SnapshotManifest,
            _ => Array.Find(Sent, form => form.Type == o.GetType()).Manifest
                ?? throw new SerializationException($"{o.GetType()} has no wire form."),
        };

    public override byte[] ToBinary(object obj) =>
        obj is JournalEntry or Snapshot ? StoredForm.Write((IMessage)obj) : ((IMessage)obj).ToByteArray();

    public override object FromBinary(byte[] bytes, string manifest) =>
        manifest switch
        {
            EntryManifest or ActivationManifest => StoredForm.ReadEntry(bytes),
            SnapshotManifest => StoredForm.ReadSnapshot(bytes) ?? (object)new DamagedSnapshot(),
            _ => Array.Find(Sent, form => form.Manifest == manifest).Parser?.ParseFrom(bytes)
                ?? throw new SerializationException($"The manifest \"{manifest}\" is unknown."),
        };
}

/// <summary>Read in place of a snapshot that cannot be used.</summary>
internal sealed class DamagedSnapshot;
