using Microsoft.AspNetCore.Http.Metadata;

namespace EcgEdge.Gateway.Http;

/// <summary>A parameter's name in the query. It stands in for <c>FromQuery</c>, which would load MVC for nothing else.</summary>
[AttributeUsage(AttributeTargets.Parameter)]
internal sealed class QueryAttribute : Attribute, IFromQueryMetadata
{
    public string? Name { get; set; }
}
