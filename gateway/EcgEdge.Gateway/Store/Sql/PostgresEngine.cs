using System.Data.Common;
using System.Web;
using EcgEdge.Records;
using Npgsql;

namespace EcgEdge.Gateway.Store.Sql;

/// <summary>The store as a PostgreSQL database, which several gateways can share.</summary>
internal sealed class PostgresEngine : SqlEngine
{
    private readonly string _connectionString;

    public PostgresEngine(Uri url)
    {
        (string? user, string? password) = url.Credentials();
        var builder = new NpgsqlConnectionStringBuilder
        {
            Host = url.DnsSafeHost,
            Port = url.Port > 0 ? url.Port : NpgsqlConnection.DefaultPort,
            Database = Uri.UnescapeDataString(url.AbsolutePath.TrimStart('/')),
            Username = user,
            Password = password,
            ApplicationName = "ecgedge",
            Pooling = false,
            Timeout = 5,
            MaxAutoPrepare = 100,
            AutoPrepareMinUsages = 2,
            GssEncryptionMode = GssEncryptionMode.Disable,
        };

        var query = HttpUtility.ParseQueryString(url.Query);
        foreach (string? key in query.AllKeys)
        {
            if (key == "sslrootcert")
            {
                builder.RootCertificate = query[key];
            }
            else if (key == "sslmode" && Enum.TryParse(query[key]!.Replace("-", "", StringComparison.Ordinal), ignoreCase: true, out SslMode mode))
            {
                builder.SslMode = mode;
            }
            else
            {
                throw new InputException(
                    $"--store takes sslrootcert=FILE and sslmode=disable|prefer|require|verify-ca|verify-full after its '?'; check '{key}'.");
            }
        }

        _connectionString = builder.ToString();
        Name = url.WithoutSecrets();
    }

    public override string Name { get; }

    public override string ListTables => "SELECT CAST(tablename AS TEXT) FROM pg_tables WHERE schemaname = current_schema()";

    // Names sort by their bytes, as they do in SQLite, whatever the database's locale.
    public override string Translate(string schema) => schema
        .Replace("{position}", "BIGINT PRIMARY KEY", StringComparison.Ordinal)
        .Replace("{name}", "TEXT COLLATE \"C\"", StringComparison.Ordinal)
        .Replace("{bytes}", "BYTEA", StringComparison.Ordinal)
        .Replace("{by key}", "", StringComparison.Ordinal);

    public override bool TryClaim(SqlSession session, string job)
    {
        // The server ends the session, and so the claim, of a gateway that has frozen or lost its network.
        session.RunScript("SET idle_session_timeout = '60s'");
        return session.Query("SELECT pg_try_advisory_lock(hashtextextended($1, 0))", row => row.GetBoolean(0), job)[0];
    }

    protected override SqlSession CreateSession() => new Session(new NpgsqlConnection(_connectionString));

    protected override void MakeDurable(SqlSession session)
    {
        session.RunScript("SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off'");
        if (session.Query("SHOW fsync", row => row.GetString(0)) is not ["on"])
        {
            throw new InvalidOperationException($"{Name} runs with fsync off, so nothing stored there would be safe from a power cut.");
        }
    }

    private sealed class Session(NpgsqlConnection connection) : SqlSession(connection)
    {
        /// <summary>"ecgedge" in ASCII.</summary>
        private const long WriterLock = 0x65636765646765;

        // Statements wait here and go to the server together, in one round trip.
        private readonly NpgsqlBatch _batch = connection.CreateBatch();

        public override void Execute(string sql, params ReadOnlySpan<object?> values)
        {
            var command = new NpgsqlBatchCommand(sql);
            foreach (object? value in values)
            {
                command.Parameters.Add(new NpgsqlParameter { Value = value ?? DBNull.Value });
            }

            _batch.BatchCommands.Add(command);
        }

        public override List<T> QueryEach<T>(string sql, Func<DbDataReader, T> map, IEnumerable<object?[]> valueSets)
        {
            Flush();
            List<T> rows = [];
            foreach (object?[] values in valueSets)
            {
                Execute(sql, values);
            }

            if (_batch.BatchCommands.Count > 0)
            {
                using DbDataReader row = _batch.ExecuteReader();
                do
                {
                    while (row.Read())
                    {
                        rows.Add(map(row));
                    }
                }
                while (row.NextResult());
            }

            _batch.BatchCommands.Clear();
            return rows;
        }

        // One writer at a time makes positions follow the order of commits, so a reader at the end of a journal can skip
        // nothing. The time-out takes the lock from a gateway that has frozen while it held it.
        public override void BeginWrite()
        {
            Execute("BEGIN ISOLATION LEVEL READ COMMITTED");
            Execute("SET LOCAL idle_in_transaction_session_timeout = '10s'");
            Execute("SELECT pg_advisory_xact_lock($1)", WriterLock);
        }

        public override void BeginSnapshot() => Execute("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY");

        public override void Commit()
        {
            base.Commit();
            Flush();
        }

        public override void Dispose()
        {
            _batch.Dispose();
            base.Dispose();
        }

        protected override void Flush()
        {
            if (_batch.BatchCommands.Count > 0)
            {
                _batch.ExecuteNonQuery();
                _batch.BatchCommands.Clear();
            }
        }

        protected override DbParameter CreateParameter(int number) => new NpgsqlParameter();
    }
}
