using EcgEdge.Gateway.Monitoring;
using EcgEdge.Gateway.Store;
using EcgEdge.Gateway.Store.Sql;

namespace EcgEdge.Gateway.Forwarding;

/// <summary>How far behind a destination is.</summary>
internal sealed record ForwardingReport(string Destination, long PendingAlarms, long PendingBeats, long LagMs, long Dropped, string? Error);

/// <summary>Sends the journals to one destination, from its cursors, alarms before beats.</summary>
/// <remarks>A cursor moves only over what the destination has confirmed, so a crash repeats at most one batch and skips nothing.</remarks>
internal sealed class Forwarder(Database database, IDestination destination, Telemetry telemetry) : IDisposable
{
    private const int BatchSize = 200;

    /// <summary>How often to look for what other gateways have stored.</summary>
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(250);

    private static readonly TimeSpan LongestBackOff = TimeSpan.FromSeconds(10);

    private readonly SemaphoreSlim _news = new(0);

    // Ahead of the stored cursors while those cannot be written, as on a full disk.
    private readonly Dictionary<Journal, long> _confirmed = [];
    private TimeSpan _backOff = Poll;

    public string Name => destination.Name;

    public FaultState State { get; } = new($"Forwarding to {destination.Name}", telemetry.Logger);

    public void Wake()
    {
        if (_news.CurrentCount == 0)
        {
            _news.Release();
        }
    }

    public ForwardingReport Report(SqlSession session)
    {
        Lag alarms = Cursors.LagOf(session, Name, Journal.Alarms);
        Lag beats = Cursors.LagOf(session, Name, Journal.Beats);
        long lagMs = (Clock.NowMs - new[] { alarms.OldestMs, beats.OldestMs }.Min()) ?? 0;
        return new ForwardingReport(Name, alarms.Pending, beats.Pending, lagMs, alarms.Dropped + beats.Dropped, State.Cause);
    }

    public async Task RunAsync(CancellationToken cancellation)
    {
        while (true)
        {
            try
            {
                using SqlSession session = database.Engine.Connect();
                while (!database.Engine.TryClaim(session, Name))
                {
                    // Another gateway is doing it.
                    State.Recover();
                    await Task.Delay(Poll, cancellation);
                }

                await ForwardAsync(session, cancellation);
            }
            catch (Exception error) when (!cancellation.IsCancellationRequested)
            {
                State.Fail(error);
            }

            await Task.Delay(_backOff, cancellation);
            _backOff = _backOff * 2 < LongestBackOff ? _backOff * 2 : LongestBackOff;
        }
    }

    public void Dispose()
    {
        destination.Dispose();
        _news.Dispose();
    }

    private async Task ForwardAsync(SqlSession session, CancellationToken cancellation)
    {
        while (true)
        {
            if (!await SendBatchAsync(session, Journal.Alarms, cancellation) && !await SendBatchAsync(session, Journal.Beats, cancellation))
            {
                await _news.WaitAsync(Poll, cancellation);
            }

            _backOff = Poll;
            State.Recover();
        }
    }

    private async Task<bool> SendBatchAsync(SqlSession session, Journal journal, CancellationToken cancellation)
    {
        long stored = Cursors.Position(session, Name, journal)!.Value;
        long position = Math.Max(stored, _confirmed.GetValueOrDefault(journal));
        List<JournalEntry> entries = journal.ReadAfter(session, position, BatchSize);
        if (entries.Count > 0)
        {
            position = _confirmed[journal] = entries[await destination.SendAsync(entries, cancellation) - 1].Position;
        }

        if (position > stored)
        {
            try
            {
                database.Write(writer => Cursors.Advance(writer, Name, journal, position));
            }
            catch (System.Data.Common.DbException)
            {
                // Tried again on the next round. The ingestor reports a store that cannot be written.
            }
        }

        return entries.Count > 0;
    }
}
