using System.Collections.Concurrent;
using System.Data.Common;
using EcgEdge.Gateway.Store.Sql;
using EcgEdge.Records;

namespace EcgEdge.Gateway.Store;

/// <summary>An open store: one connection that writes, and a few that read beside it.</summary>
internal sealed class Database : IDisposable
{
    /// <summary>Queries block a thread each, so their number is what keeps them from crowding out ingest.</summary>
    public const int MaxReaders = 4;

    private readonly Lock _writing = new();
    private readonly SemaphoreSlim _reading = new(MaxReaders);
    private readonly ConcurrentStack<SqlSession> _readers = new();
    private SqlSession? _writer;

    private Database(SqlEngine engine) => Engine = engine;

    public SqlEngine Engine { get; }

    /// <summary>Opens the store, or makes a new one.</summary>
    public static Database OpenOrCreate(StoreLocation location)
    {
        if (location.Postgres is null)
        {
            location.CreateFolder();
        }

        return Open(location.CreateEngine(), mayCreate: true);
    }

    public static Database OpenExisting(StoreLocation location)
    {
        SqlEngine engine = location.CreateEngine();
        return location.Postgres is null && !Exists(engine.Name) ? throw NoStore(engine) : Open(engine, mayCreate: false);
    }

    /// <summary>Runs <paramref name="work"/> as the only writer. If this returns, all of it is on disk.</summary>
    public T Write<T>(Func<SqlSession, T> work)
    {
        lock (_writing)
        {
            try
            {
                _writer ??= Engine.Connect();
                _writer.BeginWrite();
                T result = work(_writer);
                _writer.Commit();
                return result;
            }
            catch
            {
                // Closing rolls back, whatever state the failure left the connection in.
                _writer?.Dispose();
                _writer = null;
                throw;
            }
        }
    }

    public void Write(Action<SqlSession> work) => Write(session =>
    {
        work(session);
        return 0;
    });

    public T Read<T>(Func<SqlSession, T> query)
    {
        SqlSession session = _readers.TryPop(out SqlSession? idle) ? idle : Engine.Connect();
        try
        {
            T result = query(session);
            _readers.Push(session);
            return result;
        }
        catch
        {
            // If the server has restarted, the idle connections are dead as well.
            session.Dispose();
            CloseReaders();
            throw;
        }
    }

    /// <summary>Like <see cref="Read"/>, for queries that others can ask for: they take turns.</summary>
    public async Task<T> ReadAsync<T>(Func<SqlSession, T> query, CancellationToken cancellation)
    {
        await _reading.WaitAsync(cancellation);
        try
        {
            return Read(query);
        }
        finally
        {
            _reading.Release();
        }
    }

    /// <summary>A connection of its own, whose queries all see one moment of the store.</summary>
    public SqlSession OpenSnapshot(CancellationToken cancellation)
    {
        SqlSession session = Engine.Connect();
        session.Cancellation = cancellation;
        session.BeginSnapshot();
        return session;
    }

    public void Dispose()
    {
        CloseReaders();
        lock (_writing)
        {
            _writer?.Dispose();
            _writer = null;
        }
    }

    private static Database Open(SqlEngine engine, bool mayCreate)
    {
        var database = new Database(engine);
        try
        {
            long version = database.Read(session => Schema.VersionOf(engine, session));
            if (version == 0 && !mayCreate)
            {
                throw NoStore(engine);
            }

            if (version < Schema.Version)
            {
                database.Write(session => Schema.Upgrade(engine, session));
            }

            return database;
        }
        catch (Exception error)
        {
            database.Dispose();
            if (error is DbException or System.Net.Sockets.SocketException)
            {
                throw new IOException($"Cannot open the store {engine.Name}: {error.Message}", error);
            }

            throw;
        }
    }

    // File.Exists would also say no in another user's folder, which is what a service's data folder is.
    private static bool Exists(string file)
    {
        try
        {
            return !File.GetAttributes(file).HasFlag(FileAttributes.Directory);
        }
        catch (IOException)
        {
            return false;
        }
        catch (UnauthorizedAccessException error)
        {
            throw new InputException($"There is no permission to look in {Path.GetDirectoryName(file)}. Run this as the gateway's user.", error);
        }
    }

    private static InputException NoStore(SqlEngine engine) => new($"There is no store at {engine.Name}. Pass the gateway's --data or --store.");

    private void CloseReaders()
    {
        while (_readers.TryPop(out SqlSession? session))
        {
            session.Dispose();
        }
    }
}
