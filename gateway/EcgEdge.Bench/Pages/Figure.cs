using System.Text.Json.Nodes;

namespace EcgEdge.Bench.Pages;

/// <summary>A line, or loose points, in a <see cref="Figure"/>.</summary>
internal sealed record Series(string Name, IEnumerable<double> X, IEnumerable<double> Y)
{
    /// <summary>plotly.js's word for it: lines, markers or lines+markers.</summary>
    public string Mode { get; init; } = "lines";

    /// <summary>A value for each point, shown as its colour.</summary>
    public IEnumerable<double>? Shades { get; init; }

    /// <summary>Evenly spaced values.</summary>
    public static Series Sampled(string name, IReadOnlyList<double> values, double first, double step) =>
        new(name, Enumerable.Range(0, values.Count).Select(index => first + index * step), values);
}

/// <summary>A chart whose data does not change.</summary>
internal sealed record Figure(string Title, string XTitle, string YTitle, params IReadOnlyList<Series> Series)
{
    /// <summary>The part of the x axis that is shown at first.</summary>
    public (double From, double To)? XRange { get; init; }

    /// <summary>Gives both axes one scale.</summary>
    public bool Square { get; init; }

    /// <summary>Places on the x axis to draw a thin upright line at.</summary>
    public IReadOnlyList<double> Rules { get; init; } = [];

    /// <summary>The traces and the layout, as plotly.js takes them.</summary>
    public JsonObject ToJson() => new()
    {
        ["traces"] = new JsonArray([.. Series.Select(Trace)]),
        ["layout"] = new JsonObject
        {
            // plotly.js reads a title as markup, and a lead's name comes from a file.
            ["title"] = new JsonObject { ["text"] = Title.Replace("<", "&lt;"), ["font"] = new JsonObject { ["size"] = 14 } },
            ["xaxis"] = new JsonObject { ["title"] = Text(XTitle), ["range"] = XRange is var (from, to) ? Numbers([from, to]) : null, ["zeroline"] = false, ["constrain"] = "domain" },
            ["yaxis"] = new JsonObject { ["title"] = Text(YTitle), ["scaleanchor"] = Square ? "x" : null },
            ["legend"] = new JsonObject { ["orientation"] = "v" },
            ["shapes"] = new JsonArray([.. Rules.Select(Rule)]),
        },
    };

    private static JsonObject Text(string text) => new() { ["text"] = text };

    private static JsonArray Numbers(IEnumerable<double> values) =>
        new([.. values.Select(value => double.IsFinite(value) ? JsonValue.Create(Math.Round(value, 4)) : null)]);

    private static JsonObject Rule(double x) => new()
    {
        ["type"] = "line",
        ["yref"] = "paper",
        ["x0"] = x,
        ["x1"] = x,
        ["y0"] = 0,
        ["y1"] = 1,
        ["line"] = new JsonObject { ["width"] = 1, ["color"] = "#d1495b", ["dash"] = "dot" },
    };

    private static JsonObject Trace(Series series) => new()
    {
        ["name"] = series.Name,
        ["mode"] = series.Mode,
        ["x"] = Numbers(series.X),
        ["y"] = Numbers(series.Y),
        ["line"] = new JsonObject { ["width"] = 1.2 },
        ["marker"] = series.Shades is null
            ? new JsonObject { ["size"] = 4 }
            : new JsonObject
            {
                ["size"] = 3,
                ["color"] = Numbers(series.Shades),
                ["colorscale"] = "YlGnBu",
                ["reversescale"] = true,
                ["colorbar"] = new JsonObject { ["title"] = Text(series.Name) },
            },
    };
}
