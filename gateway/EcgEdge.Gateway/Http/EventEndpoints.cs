using System.ComponentModel;
using System.Globalization;
using EcgEdge.Gateway.Access;
using EcgEdge.Gateway.Messages;
using EcgEdge.Gateway.Store;
using EcgEdge.Gateway.Store.Reading;
using EcgEdge.Gateway.Store.Sql;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace EcgEdge.Gateway.Http;

/// <summary>Events: each alarm from its raising to its clearing, and who has acknowledged it.</summary>
internal static class EventEndpoints
{
    public static void Map(RouteGroupBuilder api, Database database)
    {
        RouteGroupBuilder events = api.MapGroup("/events").WithTags("Events");
        events.MapGet("", (
                string? device,
                [Description("1 for only those that are going on.")] long? active,
                long? after,
                long? limit,
                CancellationToken cancellation) =>
                database.ReadAsync(session => List(session, device, active, after, Paging.Limit(limit)), cancellation))
            .WithSummary("Events, newest first.");

        events.MapPost("/{id}/acknowledgement", (long id, HttpContext context) => Acknowledge(database, id, Gate.AccountOf(context)))
            .WithSummary("Records that an operator has seen the event. The first acknowledgement stands.");
    }

    private static Page<StoredEvent> List(SqlSession session, string? device, long? active, long? after, int limit)
    {
        if (device is not null && !Topic.IsValidId(device))
        {
            throw new BadHttpRequestException($"device must be {Topic.IdRule}.");
        }

        bool activeOnly = Problems.InRange(active, "active", 0, 1) == 1;
        List<StoredEvent> events = EventQueries.NewestFirst(session, device, activeOnly, after ?? long.MaxValue, limit + 1);
        return Paging.Of(events, limit, item => item.Id.ToString(CultureInfo.InvariantCulture));
    }

    private static StoredEvent Acknowledge(Database database, long id, Account account)
    {
        if (account.Role != Role.Operator)
        {
            throw new BadHttpRequestException("Only an operator may acknowledge an alarm.", StatusCodes.Status403Forbidden);
        }

        return database.Write(session => EventQueries.Acknowledge(session, id, account.Name, Clock.NowMs))
            ?? throw Problems.NotFound("There is no event of this id.");
    }
}
