namespace EcgEdge.Gateway.Store.Sql;

/// <summary>All that differs between SQLite and PostgreSQL.</summary>
internal abstract class SqlEngine
{
    /// <summary>The store's name in messages. It holds no password.</summary>
    public abstract string Name { get; }

    /// <summary>A query for the names of the store's tables.</summary>
    public abstract string ListTables { get; }

    public SqlSession Connect()
    {
        SqlSession session = CreateSession();
        try
        {
            session.Open();
            MakeDurable(session);
            return session;
        }
        catch
        {
            session.Dispose();
            throw;
        }
    }

    /// <summary>Turns the placeholders in <see cref="Schema"/> into this engine's words.</summary>
    public abstract string Translate(string schema);

    /// <summary>Takes a job that only one gateway may do at a time, for as long as the session lives.</summary>
    public abstract bool TryClaim(SqlSession session, string job);

    protected abstract SqlSession CreateSession();

    /// <summary>Sees to it that a commit returns only once it is on disk.</summary>
    protected abstract void MakeDurable(SqlSession session);
}
