namespace EcgEdge.Gateway.Http;

/// <summary>Part of a list. <paramref name="Next"/> is the <c>after</c> of the request for the rest, or null at the end.</summary>
internal sealed record Page<T>(IReadOnlyList<T> Items, string? Next);

internal static class Paging
{
    public static int Limit(long? limit) => (int)(Problems.InRange(limit, "limit", 1, 5000) ?? 500);

    /// <summary>Makes a page from up to one row more than the limit, which tells whether there is a next one.</summary>
    public static Page<T> Of<T>(List<T> rows, int limit, Func<T, string> token) =>
        rows.Count > limit ? new(rows[..limit], token(rows[limit - 1])) : new(rows, null);
}
