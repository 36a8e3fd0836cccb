using System.Data.Common;
using AreaActors.Domain.Protocol;

namespace AreaActors.Actors.Journal;

/// <summary>An entry, and its place in a machine's journal.</summary>
internal readonly record struct JournalRow(string PersistenceId, long Number, JournalEntry Entry);

/// <summary>Adds rows to the journal of one kind of database.</summary>
internal interface IAppender : IDisposable
{
    /// <summary>
    /// Commits the rows together, and says for each whether it was added. A row is added only if its number is free and the
    /// row before it is there. After an exception the rows may or may not be in the journal, and the appender is of no more use.
    /// </summary>
    bool[] Append(IReadOnlyList<JournalRow> rows);

    /// <summary>Runs other SQL on the appender's connection.</summary>
    T Use<T>(Func<DbConnection, T> work);
}
